using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>Joins a fit's traded assets and its signals into one model, in the order of the series that were fitted.</summary>
internal static class ModelWithSignals
{
    public static MarketModel Create(PricePanel panel, LinearFit fit, SignalFit signals)
    {
        int traded = panel.Count;
        int count = traded + signals.Processes.Count;
        Plain reversion = Plain.Build.Dense(count, count);
        reversion.SetSubMatrix(0, 0, Plain.Build.Dense(traded, traded, fit.Model.Reversion));
        reversion.SetSubMatrix(0, traded, -fit.SignalSlopes);

        // The traded assets' own model holds with each signal at its mean.
        double[] intercept = [.. fit.Model.Intercept, .. signals.Processes.Select(process => process.Intercept)];
        foreach ((int signal, SignalProcess process) in signals.Processes.Index())
        {
            reversion[traded + signal, traded + signal] = process.Speed;
            for (int asset = 0; asset < traded; asset++)
            {
                intercept[asset] -= fit.SignalSlopes[asset, signal] * process.Mean;
            }
        }

        double[] volatilities = [.. fit.Volatilities, .. signals.Processes.Select(process => process.Volatility)];
        double[] yields = [.. panel.Yields, .. new double[signals.Processes.Count]];
        string[] signalNames = [.. signals.Processes.Select(process => process.Name)];
        string[] names = [.. fit.Model.AssetNames, .. signalNames];

        int[] order = [.. panel.Names.Select(name => Array.IndexOf(names, name))];
        double[] Ordered(double[] values) => Array.ConvertAll(order, index => values[index]);
        double[,] Square(Func<int, int, double> entry) => Plain.Build.Dense(count, count, (i, j) => entry(order[i], order[j])).ToArray();
        double[,] orderedReversion = Square((i, j) => reversion[i, j] + 0.0);
        double[,] covariance = Square((i, j) => volatilities[i] * volatilities[j] * fit.Correlation.Matrix[i, j]);
        LinearModel model = fit.Model.IsLogarithmic
            ? LinearModel.InLogPrices(panel.Names, Ordered(intercept), orderedReversion, covariance, signalNames)
            : LinearModel.InPrices(panel.Names, Ordered(intercept), orderedReversion, covariance, signalNames);
        return model.WithYields(Ordered(yields));
    }
}
