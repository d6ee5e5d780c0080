using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>What a model expects of some holdings: their yearly profit over cash and its variance, in money.</summary>
internal readonly record struct Prediction(double Profit, double Variance);

/// <summary>One fit of some of the market's assets, with the solvers that trade on it until the next.</summary>
internal sealed class FittedBook
{
    // Far inside both the no-trade region and the error of any fit.
    private const double TradingTolerance = 1e-3;

    private readonly Market market;
    private readonly Expander forecaster;

    /// <exception cref="InvalidProblemException">These assets cannot meet the limits.</exception>
    public FittedBook(ModelFit fit, Market market, BacktestPlan options)
    {
        this.market = market;
        Assets = [.. fit.Model.AssetNames.Select(name => Array.IndexOf(market.Names, name))];
        YearsPerRow = fit.Panel.Sampling.Years;

        HashSet<string> traded = [.. fit.Model.AssetNames.Where((_, asset) => fit.Model.IsTraded(asset))];
        Costs costs = options.Costs.For(traded) with { Interval = options.Costs.Interval > 0 ? options.Costs.Interval : YearsPerRow };
        var exact = new ValueFunction(new Investment(fit.Model, options.Utility, options.Horizon, options.Rate), new SolverOptions());
        ValueFunction rough = exact.With(new SolverOptions { Tolerance = TradingTolerance });
        Solver = new PolicySolver(new Policy(exact, options.Limits?.For(traded)));
        Trader = new Trader(new PolicySolver(new Policy(rough, options.RecommendedLimits.For(traded), costs)));
        forecaster = new Expander(rough);
    }

    /// <summary>For each of the model's assets, its place in the market.</summary>
    public int[] Assets { get; }

    public double YearsPerRow { get; }

    /// <summary>Keeps to the limits that were given, and chooses as if trading were free.</summary>
    public PolicySolver Solver { get; }

    /// <summary>Keeps to the recommended account's limits, and knows the costs.</summary>
    public Trader Trader { get; }

    /// <summary>From a number for each asset of the market to one for each of the model's.</summary>
    public double[] ToModel(double[] values) => Array.ConvertAll(Assets, asset => values[asset]);

    /// <summary>The reverse, with zero for the assets outside the model.</summary>
    public double[] ToMarket(double[] values)
    {
        double[] all = new double[market.Count];
        foreach ((int asset, double value) in Assets.Zip(values))
        {
            all[asset] = value;
        }

        return all;
    }

    /// <summary>For units of the market's assets, at a row's prices. Null if the model does not admit those.</summary>
    public Prediction? Predict(int row, double[] units)
    {
        double[] prices = ToModel(market.Prices(row));
        Investment investment = forecaster.Value.Investment;
        Outcome located = investment.Fault(0, prices) ?? forecaster.Locate(prices);
        if (located.Status != SolveStatus.Converged)
        {
            return null;
        }

        // In the frame's coordinates the excess drift is the covariance times the myopic exposures.
        Point point = forecaster.Point;
        double[] exposures = [.. Assets.Select((asset, i) => units[asset] / point.InverseScale[i])];
        double profit = 0;
        double variance = 0;
        for (int i = 0; i < exposures.Length; i++)
        {
            double covariance = TensorPrimitives.Dot<double>(forecaster.Covariance[i], exposures);
            profit += point.Myopic[i] * covariance;
            variance += exposures[i] * covariance;
        }

        return new(profit, Math.Max(variance, 0));
    }
}
