using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A positive definite matrix ρ = D + F Fᵀ, with D diagonal and F of few columns, and its inverse 1/D − G Gᵀ.
/// It is immutable, so any thread may use it, and its products allocate nothing.
/// </summary>
internal sealed class FactorForm
{
    /// <summary>A factor that adds less than this share to the variance of every portfolio repeats the others, and is dropped.</summary>
    private const double Negligible = 1e-13;

    /// <param name="arena">Holds the form.</param>
    /// <param name="own">D, which must be positive.</param>
    /// <param name="loadings">Fᵀ. The form keeps other factors with the same product, and perhaps fewer.</param>
    public FactorForm(Arena arena, ReadOnlySpan<double> own, Matrix loadings)
    {
        Own = arena.Row(own);
        InverseOwn = arena.Row(own.Length);
        TensorPrimitives.Reciprocal(own, InverseOwn.Span);

        var scratch = new Arena();
        Loadings = Independent(loadings, arena, scratch);
        Whitened = arena.Matrix(Rank, Count);
        Matrix inner = Overlap(Loadings, Whitened, scratch);
        Strength = inner[0, 0];
        inner.AddToDiagonal(1);
        LinearAlgebra.Managed.Cholesky(inner);
        LinearAlgebra.Managed.SolveTriangular(inner, Whitened, transposed: true);
        WhitenedByColumn = arena.Matrix(Count, Rank);
        Kernels.Transpose(Whitened, WhitenedByColumn);
        GC.KeepAlive(scratch);
    }

    public int Count => Own.Length;

    /// <summary>The number of factors: at least one.</summary>
    public int Rank => Loadings.Rows;

    /// <summary>D.</summary>
    public Row Own { get; }

    /// <summary>1/D, with zeros in its padding.</summary>
    public Row InverseOwn { get; }

    /// <summary>Fᵀ: a row a factor, the strongest first. Fᵀ D⁻¹ F is diagonal, to rounding.</summary>
    public Matrix Loadings { get; }

    /// <summary>Gᵀ: a row a factor.</summary>
    public Matrix Whitened { get; }

    /// <summary>G.</summary>
    public Matrix WhitenedByColumn { get; }

    /// <summary>The largest eigenvalue of Fᵀ D⁻¹ F. The two terms of the inverse cancel by this factor.</summary>
    public double Strength { get; }

    /// <summary>y = ρ x, for padded vectors that do not overlap.</summary>
    public void Multiply(Row x, Row y) => Apply(Own, 1, Loadings, x, y);

    /// <summary>y = ρ⁻¹x, for padded vectors that do not overlap.</summary>
    public void Solve(Row x, Row y) => Apply(InverseOwn, -1, Whitened, x, y);

    /// <summary>Writes each row times ρ⁻¹, with room for as many rows of one entry a factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve<V>(in Matrix rows, in Matrix result, in Matrix room)
        where V : unmanaged, ILanes<V>
    {
        Matrix common = room.Slice(0, rows.Rows);
        Kernels.Multiply(1, rows, WhitenedByColumn, common, accumulate: false);
        for (int row = 0; row < rows.Rows; row++)
        {
            Rows<V>.Multiply(rows[row], InverseOwn, result[row]);
        }

        Kernels.Multiply(-1, common, Whitened, result, accumulate: true);
    }

    /// <summary>y = (ρ ∘ ρ) x where ρ has a unit diagonal, in 4 n f² flops, with room for two vectors.</summary>
    public void MultiplySquared(Row x, Row y, in Matrix room)
    {
        TensorPrimitives.Multiply<double>(Own, x, y);
        for (int factor = 0; factor < Rank; factor++)
        {
            TensorPrimitives.Multiply<double>(Loadings[factor], x, room[0]);
            Multiply(room[0], room[1]);
            TensorPrimitives.MultiplyAdd<double>(Loadings[factor], room[1], y, y);
        }
    }

    /// <summary>An entry on the diagonal of ρ⁻¹.</summary>
    public double InverseDiagonal(int index) => InverseOwn[index] - TensorPrimitives.SumOfSquares<double>(WhitenedByColumn[index]);

    /// <summary>Adds a multiple of a column of ρ⁻¹ to a vector.</summary>
    public void AddInverseColumn(int column, double multiple, Row y)
    {
        y[column] += multiple * InverseOwn[column];
        Kernels.Multiply(-multiple, WhitenedByColumn.Slice(column, 1), Whitened, y.AsMatrix, accumulate: true);
    }

    /// <summary>Writes ρ in full.</summary>
    public void MultiplyOut(Matrix matrix) => MultiplyOut(Own, 1, Loadings, matrix);

    /// <summary>Writes ρ⁻¹ in full.</summary>
    public void MultiplyOutInverse(Matrix matrix) => MultiplyOut(InverseOwn, -1, Whitened, matrix);

    private static void MultiplyOut(Row diagonal, double sign, Matrix factors, Matrix matrix)
    {
        LinearAlgebra.Managed.MultiplyTransposed(factors, factors, matrix);
        matrix.Scale(sign);
        for (int i = 0; i < diagonal.Length; i++)
        {
            matrix[i, i] += diagonal[i];
        }
    }

    private static void Apply(Row diagonal, double sign, Matrix factors, Row x, Row y)
    {
        TensorPrimitives.Multiply<double>(diagonal, x, y);
        for (int factor = 0; factor < factors.Rows; factor++)
        {
            TensorPrimitives.MultiplyAdd<double>(factors[factor], sign * TensorPrimitives.Dot<double>(factors[factor], x), y, y);
        }
    }

    // Turns the factors to the eigenvectors of Fᵀ D⁻¹ F, which shows those that add nothing.
    private Matrix Independent(Matrix loadings, Arena arena, Arena scratch)
    {
        int given = loadings.Rows;
        Matrix turn = scratch.Matrix(given, given);
        Matrix turned = scratch.Matrix(given, Count);
        turn.SetIdentity();
        SymmetricEigen.Decompose(Overlap(loadings, turned, scratch), turn);
        LinearAlgebra.Managed.Multiply(turn, loadings, turned);

        Row scaled = scratch.Row(Count);
        double[] strengths = new double[given];
        for (int factor = 0; factor < given; factor++)
        {
            TensorPrimitives.Multiply<double>(turned[factor], InverseOwn, scaled);
            strengths[factor] = TensorPrimitives.Dot<double>(turned[factor], scaled);
        }

        int[] order = [.. Enumerable.Range(0, given).OrderByDescending(factor => strengths[factor])];
        Matrix kept = arena.Matrix(Math.Max(1, strengths.Count(strength => strength > Negligible)), Count);
        for (int factor = 0; factor < kept.Rows; factor++)
        {
            turned[order[factor]].CopyTo(kept[factor]);
        }

        return kept;
    }

    // Returns Fᵀ D⁻¹ F, and writes Fᵀ D⁻¹.
    private Matrix Overlap(Matrix loadings, Matrix scaled, Arena scratch)
    {
        Matrix overlap = scratch.Matrix(loadings.Rows, loadings.Rows);
        for (int i = 0; i < loadings.Rows; i++)
        {
            TensorPrimitives.Multiply<double>(loadings[i], InverseOwn, scaled[i]);
            for (int j = 0; j <= i; j++)
            {
                overlap[i, j] = overlap[j, i] = TensorPrimitives.Dot<double>(scaled[i], loadings[j]);
            }
        }

        return overlap;
    }
}
