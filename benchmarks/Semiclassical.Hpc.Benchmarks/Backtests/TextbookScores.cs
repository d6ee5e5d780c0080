using MathNet.Numerics.Statistics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Scores as the textbooks define them, from the prices up to each row. Nothing in them was chosen by looking at results.</summary>
internal sealed class TextbookScores(Market market)
{
    private const int Week = 5;
    private const int Month = 21;
    private const int Quarter = 63;
    private const int Year = 252;

    // Scores are cut off at this many standard deviations.
    private const double Largest = 3;

    /// <summary>Against the last week's return, compared with the other assets'.</summary>
    public ForecastHistory Reversal() => Scores("reversal", row => AcrossAssets(asset => -LogReturn(asset, row - Week, row)));

    /// <summary>With the last year's return but for its last month, compared likewise.</summary>
    public ForecastHistory Momentum() => Scores("momentum", row => AcrossAssets(asset => LogReturn(asset, row - Year, row - Month)));

    /// <summary>With an asset's own return over a quarter, in standard deviations.</summary>
    public ForecastHistory FastTrend() => Scores("fast-trend", row => Trend(row, Quarter));

    /// <summary>The same over a year.</summary>
    public ForecastHistory SlowTrend() => Scores("slow-trend", row => Trend(row, Year));

    private ForecastHistory Scores(string name, Func<int, double[]> ofRow)
    {
        double[] values = [.. Enumerable.Range(0, market.Dates.Length).SelectMany(ofRow).Select(score => Math.Clamp(score, -Largest, Largest))];
        return new(name, AssetTable.FromMatrix(market.Names, market.Dates, values)) { IsScore = true };
    }

    private double LogReturn(int asset, int from, int to) =>
        from >= 0 && market.RowsListed(to, asset) > to - from ? Math.Log(market.Prices(to)[asset] / market.Prices(from)[asset]) : double.NaN;

    private double[] AcrossAssets(Func<int, double> value)
    {
        double[] values = Vectors.Of(market.Count, value);
        (double mean, double deviation) = values.Where(double.IsFinite).MeanStandardDeviation();
        return Array.ConvertAll(values, one => (one - mean) / deviation);
    }

    private double[] Trend(int row, int rows)
    {
        double Daily(int asset) => Enumerable.Range(row - Quarter, Quarter).Select(from => LogReturn(asset, from, from + 1)).RootMeanSquare();
        return Vectors.Of(market.Count, asset => LogReturn(asset, row - rows, row) / (Daily(asset) * Math.Sqrt(rows)));
    }
}
