namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The kernels on MKL or OpenBLAS. They read a row-major matrix as its transpose, so each call states the transposed problem and nothing is
/// copied.
/// </summary>
internal sealed unsafe class BlasAlgebra(BlasLibrary library) : LinearAlgebra
{
    public override Provider Provider => library.Provider;

    public override void Multiply(in Matrix a, in Matrix b, in Matrix c) => Gemm('N', a, b, c);

    public override void MultiplyTransposed(in Matrix a, in Matrix b, in Matrix c) => Gemm('T', a, b, c);

    // Not every build exports a product that writes one triangle.
    public override void MultiplySymmetric(in Matrix a, in Matrix b, in Matrix c) => Gemm('N', a, b, c);

    public override bool Cholesky(in Matrix a)
    {
        (byte lower, long n, long stride, long info) = ((byte)'L', a.Rows, a.Stride, 0);
        using (library.UseOneThread())
        {
            library.Potrf(&lower, &n, a.Data, &stride, &info, 1);
        }

        return info == 0 && HasRegularDiagonal(a);
    }

    public override void SolveTriangular(in Matrix upper, in Matrix b, bool transposed) => Trsm('L', transposed ? 'T' : 'N', 'N', upper, b);

    public override bool Lu(in Matrix a, Span<int> pivots)
    {
        (long n, long stride, long info) = (a.Rows, a.Stride, 0);
        fixed (int* swaps = pivots)
        {
            using (library.UseOneThread())
            {
                library.Getrf(&n, &n, a.Data, &stride, swaps, &info);
            }
        }

        foreach (ref int pivot in pivots[..a.Rows])
        {
            pivot--;
        }

        return info == 0 && HasRegularDiagonal(a);
    }

    // The factors are aᵀ = P L U, so the solution's transpose is bᵀ U⁻¹ L⁻¹ Pᵀ.
    public override void SolveLu(in Matrix factors, ReadOnlySpan<int> pivots, in Matrix b)
    {
        Trsm('U', 'N', 'N', factors, b);
        Trsm('L', 'N', 'U', factors, b);
        for (int k = factors.Rows - 1; k >= 0; k--)
        {
            for (int j = 0; pivots[k] != k && j < b.Columns; j++)
            {
                (b[k, j], b[pivots[k], j]) = (b[pivots[k], j], b[k, j]);
            }
        }
    }

    // LAPACK does not promise to notice a NaN.
    private static bool HasRegularDiagonal(in Matrix a)
    {
        bool regular = true;
        for (int k = 0; k < a.Rows; k++)
        {
            regular &= Math.Abs(a[k, k]) > 0;
        }

        return regular;
    }

    private void Gemm(char transposeA, in Matrix a, in Matrix b, in Matrix c)
    {
        (byte plain, byte second, double one, double zero) = ((byte)'N', (byte)transposeA, 1, 0);
        (long columns, long rows, long depth, long aStride, long bStride, long cStride) = (c.Columns, c.Rows, b.Rows, a.Stride, b.Stride, c.Stride);
        using (library.UseOneThread())
        {
            library.Gemm(&plain, &second, &columns, &rows, &depth, &one, b.Data, &bStride, a.Data, &aStride, &zero, c.Data, &cStride, 1, 1);
        }
    }

    private void Trsm(char triangle, char transpose, char diagonal, in Matrix a, in Matrix b)
    {
        byte* flags = stackalloc byte[] { (byte)'R', (byte)triangle, (byte)transpose, (byte)diagonal };
        (long columns, long rows, long aStride, long bStride, double one) = (b.Columns, b.Rows, a.Stride, b.Stride, 1);
        using (library.UseOneThread())
        {
            library.Trsm(flags, flags + 1, flags + 2, flags + 3, &columns, &rows, &one, a.Data, &aStride, b.Data, &bStride, 1, 1, 1, 1);
        }
    }
}
