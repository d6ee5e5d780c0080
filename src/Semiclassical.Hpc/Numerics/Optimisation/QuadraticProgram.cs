namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The problem that an <see cref="ActiveSetSolver"/> solves. The caller rewrites it in place between solves.
/// <code>
///   minimise   ½ xᵀH x − share (pull·x − Σ anchorSlope |x − anchor| − Σ shortSlope max(−x, 0))
///   such that  lower ≤ x ≤ upper,  rowLower ≤ row ≤ rowUpper,  xᵀH x ≤ mostVariance
/// </code>
/// The first row is Σ coefficient |x|, with no lower bound and no negative coefficient. The others are Σ coefficient x.
/// A missing bound is infinite.
/// </summary>
internal sealed class QuadraticProgram(Arena arena, int count, int rows)
{
    public const int AbsoluteRow = 0;

    public int Count => count;

    public int RowCount => rows;

    /// <summary>H, positive definite over the variables that their bounds let move.</summary>
    public Matrix Hessian { get; private set; }

    /// <summary>Counts the changes of H.</summary>
    public int HessianVersion { get; private set; }

    /// <summary>The square roots of H's diagonal, which make the variables' sizes comparable.</summary>
    public Row Roots { get; } = arena.Row(count);

    public Row InverseRoots { get; } = arena.Row(count);

    public Row Pull { get; } = arena.Row(count);

    public Row Lower { get; } = arena.Row(count);

    public Row Upper { get; } = arena.Row(count);

    public Row Anchor { get; } = arena.Row(count);

    public Row AnchorSlope { get; } = arena.Row(count);

    public Row ShortSlope { get; } = arena.Row(count);

    public Matrix Coefficients { get; } = arena.Matrix(rows, count);

    public Row RowLower { get; } = arena.Row(rows);

    public Row RowUpper { get; } = arena.Row(rows);

    public double Share { get; set; } = 1;

    public double MostVariance { get; set; } = double.PositiveInfinity;

    /// <summary>Takes a matrix as H, without copying it. Call it again whenever the entries change.</summary>
    public void SetHessian(Matrix hessian)
    {
        Hessian = hessian;
        HessianVersion++;
        for (int i = 0; i < count; i++)
        {
            Roots[i] = Math.Sqrt(hessian[i, i]);
            InverseRoots[i] = Roots[i] > 0 ? 1 / Roots[i] : 0;
        }
    }

    /// <summary>The terms of one variable that the share multiplies, with their sign in the objective.</summary>
    public double LinearCost(int i, double x) => (AnchorSlope[i] * Math.Abs(x - Anchor[i])) + (ShortSlope[i] * Math.Max(-x, 0)) - (Pull[i] * x);

    /// <summary>What one variable adds to a row.</summary>
    public double RowTerm(int row, int i, double x) => Coefficients[row, i] * (row == AbsoluteRow ? Math.Abs(x) : x);
}
