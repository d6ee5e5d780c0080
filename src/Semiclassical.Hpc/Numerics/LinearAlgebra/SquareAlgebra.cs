namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// One thread's kernels for square matrices of one size, in either precision. Doubles go to the provider, and singles always
/// to the managed kernels. An output never overlaps an input unless a method says so.
/// </summary>
internal sealed unsafe class SquareAlgebra<V>(Arena arena, int size, LinearAlgebra provider)
    where V : unmanaged, IRegister<V>
{
    private readonly LinearAlgebra? library = provider.Provider == Provider.Managed || Entry<V>.IsSingle ? null : provider;
    private readonly MatrixOf<V> room = MatrixOf<V>.Over(arena.Matrix(size, size));
    private readonly RowOf<V> vector = RowOf<V>.In(arena, size);

    public Identity<V> Identity { get; } = new(arena, size);

    /// <summary>Inverts a symmetric matrix in place. False if it is not positive definite, or holds a NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Invert(MatrixOf<V> a) => library is null ? Symmetric<V>.Invert(a, room, Identity) : InvertByLibrary(library, a);

    /// <summary>c = factor × aᵀ b.</summary>
    [MethodImpl(AggressiveInlining)]
    public void MultiplyTransposed(double factor, MatrixOf<V> a, MatrixOf<V> b, MatrixOf<V> c)
    {
        if (library is null)
        {
            Product<V>.Run(a.Transposed, b, c, factor, accumulate: false);
        }
        else
        {
            MultiplyByLibrary(library, factor, a, b, c);
        }
    }

    /// <summary>c += a b, where both terms are known to be symmetric. The sum comes out exactly so.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddSymmetric(MatrixOf<V> a, MatrixOf<V> b, MatrixOf<V> c)
    {
        if (library is null)
        {
            Symmetric<V>.Multiply(a.AsOperand, b, c, accumulate: true);
        }
        else
        {
            AddByLibrary(library, a, transposed: false, b, c);
        }
    }

    /// <summary>c += aᵀ b a, for symmetric b and c.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddCongruent(MatrixOf<V> a, MatrixOf<V> b, MatrixOf<V> c, MatrixOf<V> scratch)
    {
        if (library is null)
        {
            Product<V>.Run(b.AsOperand, a, scratch, 1, accumulate: false);
            Symmetric<V>.Multiply(a.Transposed, scratch, c, accumulate: true);
        }
        else
        {
            library.Multiply(Doubles(b), Doubles(a), Doubles(scratch));
            AddByLibrary(library, a, transposed: true, scratch, c);
        }
    }

    /// <summary>y = a x, for vectors that do not overlap.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void TimesColumn(in MatrixOf<V> a, Row x, Row y)
    {
        RowOf<V> weights = vector.Round(x);
        for (int r = 0; r < a.Rows; r++)
        {
            RowOf<V> row = a[r];
            V sum = V.Zero;
            for (int i = 0; i < a.Columns; i += V.Count)
            {
                sum = V.MultiplyAdd(row.Load(i), weights.Load(i), sum);
            }

            y[r] = sum.Sum();
        }
    }

    private static Matrix Doubles(MatrixOf<V> matrix) => new((double*)matrix.Data, matrix.Rows, matrix.Columns, matrix.Stride);

    [MethodImpl(NoInlining)]
    private static void MultiplyByLibrary(LinearAlgebra blas, double factor, MatrixOf<V> a, MatrixOf<V> b, MatrixOf<V> c)
    {
        Doubles(c).Flat.Clear();
        blas.MultiplyTransposed(Doubles(a), Doubles(b), Doubles(c));
        Doubles(c).Scale(factor);
    }

    [MethodImpl(NoInlining)]
    private bool InvertByLibrary(LinearAlgebra blas, MatrixOf<V> a)
    {
        Doubles(a).CopyTo(Doubles(room));
        Doubles(a).SetIdentity();
        return blas.SolvePositiveDefinite(Doubles(room), Doubles(a));
    }

    [MethodImpl(NoInlining)]
    private void AddByLibrary(LinearAlgebra blas, MatrixOf<V> a, bool transposed, MatrixOf<V> b, MatrixOf<V> c)
    {
        if (transposed)
        {
            blas.MultiplyTransposed(Doubles(a), Doubles(b), Doubles(room));
        }
        else
        {
            blas.Multiply(Doubles(a), Doubles(b), Doubles(room));
        }

        Doubles(c).Set(Doubles(c), 1, Doubles(room));
        Mirror.Run(c);
    }
}
