using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>The trace test of the number of relations, which is the lowest rank that it does not reject.</summary>
/// <param name="CriticalValues">For each rank. Beyond the one found, which the test never reaches, they are the asymptotic ones.</param>
/// <param name="ChanceEvidence">For each relation, the evidence that it would show on average if it did not exist; zeros if unknown.</param>
internal sealed record RankTest(double[] TraceStatistics, double[] CriticalValues, int Rank, double[] ChanceEvidence)
{
    /// <summary>A spurious relation gets traded, so the test is strict. The stress command `rank` checks that it keeps to this.</summary>
    public const double Level = 0.01;

    // Samples are drawn in batches, until the statistic is this many standard errors from the critical value.
    private const int Batch = 16;
    private const int MostDraws = 208;
    private const double Decisive = 3.5;

    private static readonly double NormalQuantile = Normal.InvCDF(0, 1, 1 - Level);

    /// <summary>
    /// With the critical values of long samples of steady normal noise. Volatile spells or many assets make it find far too much.
    /// </summary>
    public static RankTest Asymptotic(Cointegration regression)
    {
        int n = regression.Assets;
        double[] statistics = [.. Enumerable.Range(0, n).Select(regression.TraceStatistic)];
        double[] criticalValues = [.. Enumerable.Range(0, n).Select(rank => AsymptoticCriticalValue(n - rank))];
        int found = Enumerable.Range(0, n).FirstOrDefault(rank => statistics[rank] <= criticalValues[rank], n);
        return new(statistics, criticalValues, found, new double[n]);
    }

    /// <summary>With critical values from Cavaliere, Rahbek and Taylor's wild bootstrap, under each rank in turn.</summary>
    public static RankTest Bootstrapped(Cointegration regression, CancellationToken cancellation)
    {
        RankTest test = Asymptotic(regression);
        for (int rank = 0; rank < regression.Assets; rank++)
        {
            List<double[]> draws = DrawUntilDecided(new WildBootstrap(regression, rank), test.TraceStatistics[rank], rank, cancellation);
            test.CriticalValues[rank] = Math.Exp(LogCriticalValue(draws, rank).Value);
            for (int relation = rank; relation < regression.Assets; relation++)
            {
                test.ChanceEvidence[relation] = draws.Average(evidence => evidence[relation]);
            }

            if (!(test.TraceStatistics[rank] > test.CriticalValues[rank]))
            {
                return test with { Rank = rank };
            }
        }

        return test with { Rank = regression.Assets };
    }

    private static List<double[]> DrawUntilDecided(WildBootstrap bootstrap, double statistic, int rank, CancellationToken cancellation)
    {
        var draws = new List<double[]>();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.AddRange(Enumerable.Range(0, Batch).Select(_ => bootstrap.DrawEvidence()));
            (double critical, double error) = LogCriticalValue(draws, rank);
            if (draws.Count >= MostDraws || Math.Abs(Math.Log(statistic) - critical) > Decisive * error)
            {
                return draws;
            }
        }
    }

    // A law fitted to the draws lets few of them place a far quantile. Under a volatile spell a gamma law's tail is too thin.
    private static (double Value, double StandardError) LogCriticalValue(List<double[]> draws, int rank)
    {
        (double mean, double deviation) = draws.Select(evidence => Math.Log(evidence.Skip(rank).Sum())).MeanStandardDeviation();
        double error = deviation * Math.Sqrt((1 + (NormalQuantile * NormalQuantile / 2)) / draws.Count);
        return (mean + (NormalQuantile * deviation), error);
    }

    // A gamma law with the statistic's simulated mean and variance for walks without drift, by Wilson and Hilferty's cube.
    private static double AsymptoticCriticalValue(int walks)
    {
        double mean = (2.0 * walks * walks) + walks;
        double variance = (3.0 * walks * (walks + 1)) + 1;
        double spread = variance / (9 * mean * mean);
        return mean * Math.Pow(1 - spread + (NormalQuantile * Math.Sqrt(spread)), 3);
    }
}
