using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>What a bundle of paths came to: a column for each path, and in the matrices a row for each asset.</summary>
internal sealed class PathResults(Arena arena, int assets)
{
    /// <summary>R.</summary>
    public Row Reward { get; } = arena.Row(Bundle.Paths);

    /// <summary>The gradient of R in the start.</summary>
    public Matrix Gradient { get; } = arena.Matrix(assets, Bundle.Paths);

    /// <summary>How far the asset went into the margin at an edge of its domain: 0 if it stayed clear, and 1 if it went through.</summary>
    public Matrix AtEdge { get; } = arena.Matrix(assets, Bundle.Paths);
}
