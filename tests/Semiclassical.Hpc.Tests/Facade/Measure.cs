using System.Text.Json;

namespace Semiclassical.Hpc.Tests;

internal static class Measure
{
    public static double Largest(IEnumerable<double> values) => values.Max(Math.Abs);

    public static double Distance(IEnumerable<double> expected, IEnumerable<double> actual)
    {
        Assert.Equal(expected.Count(), actual.Count());
        return Largest(expected.Zip(actual, (a, b) => double.IsFinite(b) ? a - b : double.PositiveInfinity));
    }

    /// <summary>Asserts agreement relative to the largest expected value.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.InRange(Distance(expected, actual), 0, tolerance * Largest(expected));

    /// <summary>The distance between holdings relative to the largest expected, with each in units times its price's volatility.</summary>
    public static double RiskDistance(MarketModel model, IReadOnlyList<double> prices, IEnumerable<double> expected, IEnumerable<double> actual)
    {
        double[] Risks(IEnumerable<double> units) => [.. units.Select((held, i) => held * Math.Sqrt(Covariance(model, prices, i, i)))];
        return Distance(Risks(expected), Risks(actual)) / Largest(Risks(expected));
    }

    /// <summary>An entry of the covariance of the prices, from the model's own definition.</summary>
    public static double Covariance(MarketModel model, IReadOnlyList<double> prices, int i, int j) => model switch
    {
        SeparableModel separable =>
            separable.Correlation(i, j) * separable.Assets[i].Process.VolatilityAt(prices[i]) * separable.Assets[j].Process.VolatilityAt(prices[j]),
        LinearModel linear => linear.Covariance(i, j) * (linear.InLogs(i) ? prices[i] : 1) * (linear.InLogs(j) ? prices[j] : 1),
        _ => throw new ArgumentException("a general model has no covariance to read"),
    };

    public static double[] Flat(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().SelectMany(Flat)] : [value.GetDouble()];
}
