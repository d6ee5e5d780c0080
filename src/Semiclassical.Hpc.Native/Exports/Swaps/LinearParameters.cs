using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_linear_parameters.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct LinearParameters : IParameters
{
    private readonly nuint size;
    private readonly double* intercept;
    private readonly double* reversion;
    private readonly double* covariance;

    public static string TypeName => "sc_linear_parameters";

    public static int FirstSize => sizeof(LinearParameters);

    public MarketModel ApplyTo(MarketModel model)
    {
        if (model is not LinearModel old)
        {
            throw new InvalidProblemException("sc_solver_swap_linear needs a handle whose model.type is linear or log-linear");
        }

        int n = old.Count;
        IEnumerable<double> newIntercept = intercept == null ? old.Intercept : new ReadOnlySpan<double>(intercept, n).ToArray();
        double[,] newReversion = reversion == null ? old.ReversionMatrix : IParameters.Matrix(reversion, n, n);
        double[,] newCovariance = covariance == null ? old.CovarianceMatrix : IParameters.Matrix(covariance, n, n);
        IEnumerable<string> signals = old.Signals.Select(signal => old.AssetNames[signal]);
        return old.IsLogarithmic
            ? LinearModel.InLogPrices(old.AssetNames, newIntercept, newReversion, newCovariance, signals)
            : LinearModel.InPrices(old.AssetNames, newIntercept, newReversion, newCovariance, signals);
    }
}
