using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

/// <summary>Daily prices for the rank test: random walks, of which some may be tied in pairs.</summary>
internal static class SimulatedRelations
{
    /// <summary>The speed at which a pair's spread reverts.</summary>
    public const double PairSpeed = 20;

    // The spell takes a twelfth of the rows, about two thirds of the way through.
    private const double SpellVolatility = 4;
    private const double DailyMove = 0.015;

    /// <summary>The first assets are the pairs: A1 follows A0, A3 follows A2, and so on.</summary>
    public static PriceSeries[] Draw(int assets, int pairs, int rows, bool hasSpell, int seed)
    {
        var random = new Random(seed);
        double[][] logs = [.. Enumerable.Range(0, assets).Select(_ => new double[rows])];
        for (int row = 1; row < rows; row++)
        {
            double size = hasSpell && 12 * row / rows == 8 ? SpellVolatility * DailyMove : DailyMove;
            double common = Normal.Sample(random, 0, 0.6);
            for (int asset = 0; asset < assets; asset++)
            {
                double gap = asset < 2 * pairs && asset % 2 == 1 ? logs[asset - 1][row - 1] - logs[asset][row - 1] : 0;
                double pull = PairSpeed / SimulatedPanel.DaysPerYear * gap;
                logs[asset][row] = logs[asset][row - 1] + pull + (size * (common + Normal.Sample(random, 0, 0.8)));
            }
        }

        return AsPrices(logs);
    }

    /// <summary>The same, but each asset closes at its own hour unless all close together, and their noise has this correlation.</summary>
    public static PriceSeries[] DrawAtDifferentHours(int assets, int pairs, int rows, double correlation, int seed, bool closeTogether = false)
    {
        const int Hours = 4;
        var random = new Random(seed);
        double[] now = new double[assets];
        double[][] closes = [.. now.Select(_ => new double[rows])];
        for (int hour = 0; hour < Hours * rows; hour++)
        {
            double common = Normal.Sample(random, 0, Math.Sqrt(correlation));
            for (int asset = assets - 1; asset >= 0; asset--)
            {
                double gap = asset < 2 * pairs && asset % 2 == 1 ? now[asset - 1] - now[asset] : 0;
                double noise = common + Normal.Sample(random, 0, Math.Sqrt(1 - correlation));
                now[asset] += (PairSpeed / SimulatedPanel.DaysPerYear / Hours * gap) + (DailyMove / Math.Sqrt(Hours) * noise);
                if (hour % Hours == (closeTogether ? 0 : asset % Hours))
                {
                    closes[asset][hour / Hours] = now[asset];
                }
            }
        }

        return AsPrices(closes);
    }

    /// <summary>The first assets, two by two.</summary>
    public static string[][] Pairs(int count) =>
        [.. Enumerable.Range(0, count).Select(pair => (string[])[$"A{2 * pair}", $"A{(2 * pair) + 1}"])];

    private static PriceSeries[] AsPrices(double[][] logs)
    {
        DateTime[] dates = SimulatedPanel.Weekdays(logs[0].Length);
        return [.. logs.Select((path, asset) => new PriceSeries($"A{asset}", dates, Array.ConvertAll(path, log => 100 * Math.Exp(log))))];
    }
}
