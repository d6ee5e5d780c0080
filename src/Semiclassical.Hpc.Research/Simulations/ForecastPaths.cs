using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// A problem's forecasts along some paths, on which they are true. Each asset's starts as the problem has it, fades at its half-life,
/// and gets independent news that keeps it at its size.
/// </summary>
internal sealed class ForecastPaths
{
    private readonly int count;
    private readonly double[][] returns;
    private readonly double[] keeps;
    private readonly double[] newsSizes;
    private readonly Matrix draws;

    /// <param name="arena">Holds its scratch.</param>
    /// <param name="policy">Has the forecasts.</param>
    /// <param name="start">The state at which a size that is not stated is read off the cross-section.</param>
    /// <param name="paths">How many paths.</param>
    /// <param name="step">The years in a step.</param>
    public ForecastPaths(Arena arena, Policy policy, in Valuation start, int paths, double step)
    {
        Outlook outlook = policy.Outlook;
        count = policy.Investment.Model.Count;
        double[] today = [.. outlook.Decays.SelectMany((_, forecast) => outlook.Returns[forecast].ToArray())];
        returns = [.. Enumerable.Range(0, paths).Select(_ => today.ToArray())];
        keeps = [.. outlook.Decays.SelectMany(decay => Enumerable.Repeat(Math.Exp(-decay * step), count))];
        newsSizes = outlook.HasForecasts ? [.. Sizes(arena, policy, start).Zip(keeps, (size, keep) => size * Math.Sqrt(1 - (keep * keep)))] : [];
        draws = arena.Matrix(2, Simd.Pad(today.Length));
    }

    /// <summary>A path's returns now, as a trade takes them.</summary>
    public ReadOnlySpan<double> Of(int path) => returns[path];

    /// <summary>Adds a path's forecasts to the excess drifts at a point.</summary>
    public void AddTo(int path, Point point, Row excessDrift)
    {
        for (int at = 0; at < keeps.Length; at++)
        {
            int i = at % count;
            excessDrift[i] += returns[path][at] * point.Prices[i] * point.InverseScale[i];
        }
    }

    public void Advance(int path, ref NormalStream stream)
    {
        if (keeps.Length > 0)
        {
            stream.Fill(draws[0], draws[1]);
            TensorPrimitives.Multiply<double>(returns[path], keeps, returns[path]);
            TensorPrimitives.MultiplyAdd<double>(newsSizes, draws[0].Span[..keeps.Length], returns[path], returns[path]);
        }
    }

    // The sizes that the trading rule takes them to have.
    private static double[] Sizes(Arena arena, Policy policy, in Valuation state)
    {
        var limits = new WeightLimits<Lanes128>(arena, policy);
        limits.Write(state, riskScale: 1);
        var pulls = new ForecastPulls<Lanes128>(arena, policy, new HessianInverse(arena, limits.Program));
        pulls.Write(state, policy.Outlook.Returns);
        double[] perReturn = [.. state.Point.Prices.ToArray().Zip(state.Point.InverseScale.ToArray(), (price, inverse) => Math.Abs(price * inverse))];
        double Size(int forecast, int i) => perReturn[i] > 0 ? Math.Sqrt(pulls.Variances[forecast, i]) / perReturn[i] : 0;
        return [.. Enumerable.Range(0, pulls.Count).SelectMany(forecast => perReturn.Select((_, i) => Size(forecast, i)))];
    }
}
