using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>Recognises returns that were given as prices: they scatter about 0, or about 1, with little memory from row to row.</summary>
internal static class MistakenReturns
{
    private const int FewestRows = 20;
    private const double MostMemory = 0.4;

    // A standard deviation beyond this would ruin its holder within a few rows, unless it is in percent.
    private const double WidestSimple = 0.25;

    /// <summary>The kind of returns that a series looks like; None if it looks like prices.</summary>
    public static ReturnKind KindOf(PriceSeries series)
    {
        if (series.Prices.Length < FewestRows || Sequences.Autocorrelation(series.Prices) > MostMemory)
        {
            return ReturnKind.None;
        }

        (double mean, double deviation) = series.Prices.MeanStandardDeviation();
        if (Math.Abs(mean) < deviation && series.Prices.Min() < 0 && series.Prices.Max() > 0)
        {
            return deviation > WidestSimple ? ReturnKind.Percent : ReturnKind.Simple;
        }

        return Math.Abs(mean - 1) < deviation / 2 && deviation < WidestSimple ? ReturnKind.Gross : ReturnKind.None;
    }
}
