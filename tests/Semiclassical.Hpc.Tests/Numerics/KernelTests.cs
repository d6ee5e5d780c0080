using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Tests;

/// <summary>Math.NET's managed routines are the plain reference.</summary>
public unsafe class KernelTests
{
    private readonly Arena arena = new();

    public static TheoryData<Provider> All => [Provider.Managed, Provider.Mkl, Provider.OpenBlas];

    [SkippableTheory]
    [MemberData(nameof(All))]
    public void Products_and_factorisations_match_at_every_size(Provider provider)
    {
        LinearAlgebra algebra = Providers.Require(provider);

        // The large sizes reach the blocked and packed paths.
        foreach (int n in Enumerable.Range(1, 70).Concat([113, 130, 261]))
        {
            Products(algebra, n);
            Factorisations(algebra, n);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(All))]
    public void The_kernels_of_a_step_match_in_double_precision(Provider provider) => StepKernels<Lanes256>(Providers.Require(provider), 1e-12);

    [Fact]
    public void The_kernels_of_a_step_match_in_single_precision_at_every_width()
    {
        StepKernels<Singles128>(LinearAlgebra.Managed, 1e-5);
        StepKernels<Singles256>(LinearAlgebra.Managed, 1e-5);
        StepKernels<Singles512>(LinearAlgebra.Managed, 1e-5);
    }

    [SkippableTheory]
    [MemberData(nameof(All))]
    public void The_exponential_holds_on_hard_matrices(Provider provider)
    {
        LinearAlgebra algebra = Providers.Require(provider);
        void Exponential(double[,] matrix, double[,] expected)
        {
            Matrix result = arena.Matrix(matrix.GetLength(0), matrix.GetLength(0));
            Assert.True(new MatrixExponential(arena, result.Rows, algebra).Compute(arena.Matrix(matrix), result));
            Same(Plain.Build.DenseOfArray(expected), result);
        }

        // In closed form: Moler and Van Loan's non-normal matrix, a defective one, a rotation of large norm, and one that invites overscaling.
        double slow = Math.Exp(-1), fast = Math.Exp(-17), triple = Math.Exp(-3);
        Exponential(new double[,] { { -49, 24 }, { -64, 31 } }, new[,] { { (3 * fast) - (2 * slow), 1.5 * (slow - fast) }, { 4 * (fast - slow), (3 * slow) - (2 * fast) } });
        Exponential(new double[,] { { -3, 1e6 }, { 0, -3 } }, new[,] { { triple, 1e6 * triple }, { 0, triple } });
        Exponential(new double[,] { { 0, 500 }, { -500, 0 } }, new[,] { { Math.Cos(500), Math.Sin(500) }, { -Math.Sin(500), Math.Cos(500) } });
        Exponential(new double[,] { { 1, 1e8 }, { 0, -1 } }, new[,] { { Math.E, 1e8 * Math.Sinh(1) }, { 0, slow } });

        // Ward's defective and ill-conditioned matrices, by mpmath at 60 digits.
        Exponential(
            new double[,] { { 4, 2, 0 }, { 1, 4, 1 }, { 1, 1, 4 } },
            new[,] { { 147.8666224463702, 183.7651386463684, 71.79703239999654 }, { 127.7810855231825, 183.7651386463684, 91.88256932318421 }, { 127.7810855231825, 163.6796017231808, 111.9681062463719 } });
        Exponential(
            new double[,] { { -131, 19, 18 }, { -390, 56, 54 }, { -387, 57, 52 } },
            new[,] { { -1.50964415879609, 0.3678794391102887, 0.1353352811754591 }, { -5.632570799902596, 1.471517758502308, 0.4060058435263772 }, { -4.934938326098107, 1.103638317330866, 0.5413411267629899 } });
    }

    private void Products(LinearAlgebra algebra, int n)
    {
        Plain a = Plain.Build.Random(Other(n), n, n), b = Plain.Build.Random(n, n, 100 + n);
        Matrix tall = arena.Matrix(Other(n), n), square = arena.Matrix(n, n), row = arena.Matrix(1, n), wide = arena.Matrix(n, Other(n));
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

    private void Factorisations(LinearAlgebra algebra, int n)
    {
        Plain general = Plain.Build.Random(n, n, n), right = Plain.Build.Random(n, Other(n), 100 + n);
        Plain positive = (general * general.Transpose()) + Plain.Build.DenseIdentity(n), upper = positive.Cholesky().Factor.Transpose();
        Matrix factor = Copy(positive), solved = Copy(right);
        Assert.True(algebra.Cholesky(factor));
        algebra.SolveTriangular(factor, solved, transposed: true);
        Same(upper.Transpose().Solve(right), solved);
        algebra.SolveTriangular(factor, solved, transposed: false);
        Same(positive.Solve(right), solved);
        Assert.True(algebra.SolvePositiveDefinite(Copy(positive), solved = Copy(right)));
        Same(positive.Solve(right), solved);

        Assert.True(algebra.SolvePositiveDefinite(Copy(positive), solved = Copy(general)));
        Same(positive.Solve(general), solved);

        int[] pivots = new int[n];
        Assert.True(algebra.Lu(factor = Copy(general), pivots));
        algebra.SolveLu(factor, pivots, solved = Copy(right));
        Same(general.Solve(right), solved);
        (int sign, double log) = LinearAlgebra.Determinant(factor, pivots);
        Assert.Equal(1, sign * Math.Exp(log - (n * Math.Log(8))) / (general / 8).Determinant(), 1e-10);

        Measure.Close(positive.Evd().EigenValues.Select(value => value.Real).Order(), SymmetricEigen.Decompose(Copy(positive), Copy(general)).Order(), 1e-12);
        positive[n - 1, n - 1] = -1;
        Assert.False(algebra.SolvePositiveDefinite(Copy(positive), solved));
        positive[n - 1, n - 1] = double.NaN;
        Assert.False(algebra.Cholesky(Copy(positive)));
        Assert.False(algebra.Lu(arena.Matrix(n, n), pivots));
    }

    private void StepKernels<V>(LinearAlgebra provider, double tolerance)
        where V : unmanaged, IRegister<V>
    {
        foreach (int n in Enumerable.Range(1, 36).Concat([49, 64, 65, 113, 130, 261]))
        {
            var algebra = new SquareAlgebra<V>(arena, n, provider);
            MatrixOf<V> Rounded(Plain matrix) => MatrixOf<V>.Rounded(arena, Copy(matrix));
            void Near(Plain expected, MatrixOf<V> actual)
            {
                Matrix wide = arena.Matrix(n, n);
                actual.CopyTo(wide);
                Same(expected, wide, tolerance);
            }

            Plain general = Plain.Build.Random(n, n, n);
            Plain positive = (general * general.Transpose() / n) + Plain.Build.DenseIdentity(n);
            MatrixOf<V> result = Rounded(positive);
            Assert.True(algebra.Invert(result));
            Near(positive.Inverse(), result);

            algebra.MultiplyTransposed(-2, Rounded(general), Rounded(positive), result);
            Near(-2 * general.Transpose() * positive, result);

            result = Rounded(positive);
            algebra.AddSymmetric(Rounded(general), Rounded(general.Transpose()), result);
            Near(positive + (general * general.Transpose()), result);
            Assert.Equal(result[n - 1, 0], result[0, n - 1]);

            result = Rounded(positive);
            algebra.AddCongruent(Rounded(general), Rounded(positive), result, Rounded(general));
            Near(positive + (general.Transpose() * positive * general), result);

            Row column = arena.Row(n);
            algebra.TimesColumn(Rounded(general), Copy(positive)[0], column);
            Measure.Close(general * positive.Row(0), column.ToArray(), tolerance);

            positive[n - 1, n - 1] = -1;
            Assert.False(algebra.Invert(Rounded(positive)));
            positive[n - 1, n - 1] = double.NaN;
            Assert.False(algebra.Invert(Rounded(positive)));
        }
    }

    private static int Other(int n) => n <= 70 ? 71 - n : n + 9;

    private static void Same(Plain expected, Matrix actual, double tolerance = 1e-10)
    {
        Measure.Close(expected.ToRowMajorArray(), [.. Enumerable.Range(0, actual.Rows).SelectMany(i => actual[i].ToArray())], tolerance);
        for (int i = 0; i < actual.Rows; i++)
        {
            Assert.False(new Span<double>(actual.Address(i) + actual.Columns, actual.Stride - actual.Columns).ContainsAnyExcept(0.0));
        }
    }

    private Matrix Copy(Plain matrix) => arena.Matrix(matrix.ToArray());
}
