using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A separable model's functions along a path, one row a node. Derivatives are in ξ.</summary>
internal sealed class Coefficients(Arena arena, int nodes, int count)
{
    /// <summary>θ = e/σ. It has as many spare rows again, so that one product can also treat the path's velocities.</summary>
    public readonly Matrix Sharpe = arena.Matrix(2 * nodes, count);
    public readonly Matrix Sharpe1 = arena.Matrix(nodes, count);
    public readonly Matrix Sharpe2 = arena.Matrix(nodes, count);
    public readonly Matrix Sharpe3 = arena.Matrix(nodes, count);

    /// <summary>b = kθ + r x/σ.</summary>
    public readonly Matrix Drift = arena.Matrix(nodes, count);
    public readonly Matrix Drift1 = arena.Matrix(nodes, count);
    public readonly Matrix Drift2 = arena.Matrix(nodes, count);
    public readonly Matrix Drift3 = arena.Matrix(nodes, count);

    /// <summary>c = dσ/dx.</summary>
    public readonly Matrix Slope = arena.Matrix(nodes, count);
    public readonly Matrix Slope1 = arena.Matrix(nodes, count);

    /// <summary>ρ⁻¹ times each row of <see cref="Sharpe"/>, filled by the path's owner.</summary>
    public readonly Matrix Weighted = arena.Matrix(2 * nodes, count);
}
