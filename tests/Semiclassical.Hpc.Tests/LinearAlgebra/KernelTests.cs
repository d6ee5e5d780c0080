using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Tests;

/// <summary>Math.NET's managed routines are the plain reference.</summary>
public unsafe class KernelTests
{
    private readonly Arena arena = new();
    private readonly LinearAlgebra algebra = LinearAlgebra.For(Provider.Managed);

    public static TheoryData<int> Sizes => [.. Enumerable.Range(1, 70)];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Products_match(int n)
    {
        Plain a = Plain.Build.Random(71 - n, n, n), b = Plain.Build.Random(n, n, 100 + n);
        Matrix tall = arena.Matrix(71 - n, n), square = arena.Matrix(n, n), row = arena.Matrix(1, n), wide = arena.Matrix(n, 71 - n);
        algebra.Multiply(Copy(a), Copy(b), tall);
        Same(a * b, tall);
        algebra.MultiplyTransposed(Copy(a.Transpose()), Copy(b), tall);
        Same(a * b, tall);
        algebra.MultiplySymmetric(Copy(a.Transpose()), Copy(a), square);
        Same(a.Transpose() * a, square);
        Kernels.RowTimes(Copy(a)[0], Copy(b), row[0]);
        Same(a.SubMatrix(0, 1, 0, n) * b, row);
        Kernels.Transpose(Copy(a), wide);
        Same(a.Transpose(), wide);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Factorisations_match(int n)
    {
        Plain general = Plain.Build.Random(n, n, n), right = Plain.Build.Random(n, 71 - n, 100 + n);
        Plain positive = (general * general.Transpose()) + Plain.Build.DenseIdentity(n), upper = positive.Cholesky().Factor.Transpose();
        Matrix factor = Copy(positive), solved = Copy(right);
        Assert.True(algebra.Cholesky(factor));
        algebra.SolveTriangular(factor, solved, transposed: true);
        Same(upper.Transpose().Solve(right), solved);
        algebra.SolveTriangular(factor, solved, transposed: false);
        Same(positive.Solve(right), solved);
        Assert.True(algebra.SolvePositiveDefinite(Copy(positive), solved = Copy(right)));
        Same(positive.Solve(right), solved);

        int[] pivots = new int[n];
        Assert.True(algebra.Lu(factor = Copy(general), pivots));
        algebra.SolveLu(factor, pivots, solved = Copy(right));
        Same(general.Solve(right), solved);
        (int sign, double log) = algebra.Determinant(factor, pivots);
        Assert.Equal(1, sign * Math.Exp(log) / general.Determinant(), 1e-10);

        Measure.Close(positive.Evd().EigenValues.Select(value => value.Real).Order(), SymmetricEigen.Decompose(Copy(positive), Copy(general)).Order(), 1e-12);
        positive[n - 1, n - 1] = -1;
        Assert.False(algebra.SolvePositiveDefinite(Copy(positive), solved));
        Assert.False(algebra.Lu(arena.Matrix(n, n), pivots));
    }

    [Fact]
    public void The_exponential_holds_on_hard_matrices()
    {
        // Non-normal with eigenvalues −1 and −17; defective; and a rotation of large norm.
        double slow = Math.Exp(-1), fast = Math.Exp(-17), triple = Math.Exp(-3);
        Exponential(new double[,] { { -49, 24 }, { -64, 31 } }, new[,] { { (3 * fast) - (2 * slow), 1.5 * (slow - fast) }, { 4 * (fast - slow), (3 * slow) - (2 * fast) } });
        Exponential(new double[,] { { -3, 1e6 }, { 0, -3 } }, new[,] { { triple, 1e6 * triple }, { 0, triple } });
        Exponential(new double[,] { { 0, 500 }, { -500, 0 } }, new[,] { { Math.Cos(500), Math.Sin(500) }, { -Math.Sin(500), Math.Cos(500) } });
    }

    private static void Same(Plain expected, Matrix actual)
    {
        Measure.Close(expected.ToRowMajorArray(), [.. Enumerable.Range(0, actual.Rows).SelectMany(i => actual.Row(i).ToArray())], 1e-10);
        for (int i = 0; i < actual.Rows; i++)
        {
            Assert.False(new Span<double>(actual[i] + actual.Columns, actual.Stride - actual.Columns).ContainsAnyExcept(0.0));
        }
    }

    private Matrix Copy(Plain matrix) => arena.Matrix(matrix.ToArray());

    private void Exponential(double[,] matrix, double[,] expected)
    {
        Matrix result = arena.Matrix(2, 2);
        Assert.True(new MatrixExponential(arena, 2, algebra).Compute(arena.Matrix(matrix), result));
        Same(Plain.Build.DenseOfArray(expected), result);
    }
}
