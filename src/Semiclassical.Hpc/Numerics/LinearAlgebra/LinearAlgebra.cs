namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The seam between the solvers and a provider's kernels. Implementations are stateless and thread-safe, run on the
/// calling thread, allocate nothing and keep padding at zero. An output never overlaps an input unless a method says so.
/// </summary>
internal abstract unsafe class LinearAlgebra
{
    public static LinearAlgebra Managed { get; } =
        Simd.Bits switch { 512 => new ManagedAlgebra<Lanes512>(), 256 => new ManagedAlgebra<Lanes256>(), _ => new ManagedAlgebra<Lanes128>() };

    public abstract Provider Provider { get; }

    /// <summary>c = a b.</summary>
    public abstract void Multiply(in Matrix a, in Matrix b, in Matrix c);

    /// <summary>c = aᵀ b.</summary>
    public abstract void MultiplyTransposed(in Matrix a, in Matrix b, in Matrix c);

    /// <summary>
    /// c = a b where the result is known to be symmetric, at about half the cost. Both triangles are written, symmetric to rounding.
    /// </summary>
    public abstract void MultiplySymmetric(in Matrix a, in Matrix b, in Matrix c);

    /// <summary>
    /// Overwrites the upper triangle of a symmetric matrix with U, where a = UᵀU; the rest is undefined. False if it is not positive
    /// definite, or holds a NaN.
    /// </summary>
    public abstract bool Cholesky(in Matrix a);

    /// <summary>b = U⁻¹ b, or U⁻ᵀ b, reading only the upper triangle.</summary>
    public abstract void SolveTriangular(in Matrix upper, in Matrix b, bool transposed);

    /// <summary>b = a⁻¹ b for a symmetric matrix, which is destroyed. False if it is not positive definite, or holds a NaN.</summary>
    public virtual bool SolvePositiveDefinite(in Matrix a, in Matrix b)
    {
        if (!Cholesky(a))
        {
            return false;
        }

        SolveTriangular(a, b, transposed: true);
        SolveTriangular(a, b, transposed: false);
        return true;
    }

    /// <summary>
    /// Overwrites a square matrix with its pivoted LU factors, in a form that only the same provider reads. False if it is singular, or
    /// holds a NaN.
    /// </summary>
    public abstract bool Lu(in Matrix a, Span<int> pivots);

    /// <summary>b = a⁻¹ b, from the factors that <see cref="Lu"/> left.</summary>
    public abstract void SolveLu(in Matrix factors, ReadOnlySpan<int> pivots, in Matrix b);

    /// <summary>The sign of the determinant and the logarithm of its size, from the factors that <see cref="Lu"/> left.</summary>
    public static (int Sign, double Log) Determinant(in Matrix factors, ReadOnlySpan<int> pivots)
    {
        (int sign, double log) = (1, 0);
        for (int k = 0; k < factors.Rows; k++)
        {
            sign *= (factors[k, k] < 0) != (pivots[k] != k) ? -1 : 1;
            log += Math.Log(Math.Abs(factors[k, k]));
        }

        return (sign, log);
    }
}
