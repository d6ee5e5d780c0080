namespace Semiclassical.Hpc.Stress;

/// <summary>The measure of solver.accuracy for a separable model: the greater of the relative distances in units and in risk.</summary>
internal static class Distances
{
    /// <summary>NaN if either has no holdings.</summary>
    public static double Between(Problem problem, IReadOnlyList<double> holdings, IReadOnlyList<double> exact) =>
        holdings.Count == 0 || exact.Count == 0 ? double.NaN : Relative(problem, [.. holdings.Zip(exact, (held, right) => held - right)], exact);

    public static double Relative(Problem problem, IReadOnlyList<double> gaps, IReadOnlyList<double> exact)
    {
        IReadOnlyList<Asset> assets = ((SeparableModel)problem.Model).Assets;
        double Risk(double units, int i) => Math.Abs(units) * assets[i].Process.VolatilityAt(problem.State.Prices[i]);
        return Math.Max(gaps.Max(Math.Abs) / exact.Max(Math.Abs), gaps.Select(Risk).Max() / exact.Select(Risk).Max());
    }
}
