namespace Semiclassical.Hpc.Methods;

/// <summary>Two grids over the same range, whose errors of second order cancel in Richardson's extrapolation.</summary>
/// <param name="Coarse">The grid with fewer cells.</param>
/// <param name="Fine">The grid with more.</param>
/// <param name="Ratio">The ratio of their cells, and of their steps.</param>
internal readonly record struct GridPair(GridValue Coarse, GridValue Fine, double Ratio)
{
    /// <summary>Adds a multiple of the extrapolated gradient at a position.</summary>
    public void AddGradient(double factor, ReadOnlySpan<double> position, Span<double> sum)
    {
        double excess = 1 / ((Ratio * Ratio) - 1);
        Fine.AddGradient(factor * (1 + excess), position, sum);
        Coarse.AddGradient(-factor * excess, position, sum);
    }
}
