using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Tests;

/// <summary>A convex program's solution is proved by its optimality conditions, and a conflict by a combination of rows that no point can meet.</summary>
public class ActiveSetTests
{
    private static readonly int Programs = int.Parse(Environment.GetEnvironmentVariable("SEMICLASSICAL_PROGRAMS") ?? "3000", null);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_answer_comes_with_its_proof(bool degenerate)
    {
        var ends = new List<ProgramStatus>();
        for (int seed = 0; seed < Programs; seed++)
        {
            var draw = new RandomProgram(seed, degenerate);
            ActiveSetSolver solver = ActiveSetSolver.For(draw.Arena, draw.Program);
            for (int move = 0; move < 6; move++)
            {
                ProgramStatus status = solver.Solve();
                ends.Add(status);
                string? fault = status switch
                {
                    ProgramStatus.Solved => Violation(draw.Program, solver) ?? Improvement(draw.Program, solver) ?? VarianceFault(draw.Program, solver),
                    ProgramStatus.RowsConflict => ConflictFault(draw.Program, solver.Multipliers),
                    ProgramStatus.VarianceConflicts => LeastVarianceFault(draw.Program, solver),
                    _ => "it failed",
                };
                Assert.True(fault is null, $"seed {seed}, move {move}, {draw.Program.Count} by {draw.Program.RowCount}, {status}: {fault}");
                draw.Move(solver.X, follow: status == ProgramStatus.Solved && move % 2 == 0, size: move < 3 ? 0.01 : 1);
            }
        }

        Assert.All([ProgramStatus.Solved, ProgramStatus.RowsConflict, ProgramStatus.VarianceConflicts], end => Assert.True(ends.Count(one => one == end) > Programs / 100));
    }

    private static double[] Risk(QuadraticProgram program, Row x) => [.. Indices(program).Select(i => Indices(program).Sum(j => program.Hessian[i, j] * x[j]))];

    private static double Variance(QuadraticProgram program, Row x) => Risk(program, x).Select((risk, i) => risk * x[i]).Sum();

    private static IEnumerable<int> Indices(QuadraticProgram program) => Enumerable.Range(0, program.Count);

    private static string? Violation(QuadraticProgram program, ActiveSetSolver solver)
    {
        Row x = solver.X;
        for (int row = 0; row < program.RowCount; row++)
        {
            double value = Indices(program).Sum(i => program.RowTerm(row, i, x[i]));
            double slack = 1e-11 * (1 + Indices(program).Sum(i => Math.Abs(program.RowTerm(row, i, x[i]))));
            double multiplier = solver.Multipliers[row];
            bool inside = value >= program.RowLower[row] - slack && value <= program.RowUpper[row] + slack;
            bool complementary = Math.Abs(multiplier) < 1e-7 || Math.Abs(value - (multiplier > 0 ? program.RowUpper : program.RowLower)[row]) <= slack;
            if (!inside || !complementary)
            {
                return $"row {row} is {value}, with multiplier {multiplier}";
            }
        }

        return Indices(program).All(i => x[i] >= program.Lower[i] && x[i] <= program.Upper[i]) ? null : "a bound is broken";
    }

    // No allowed move of one variable lowers the Lagrangian.
    private static string? Improvement(QuadraticProgram program, ActiveSetSolver solver)
    {
        double[] risk = Risk(program, solver.X);
        double size = 1e-3 + Indices(program).Max(i => Math.Abs(risk[i]) + (solver.Share * Math.Abs(program.Pull[i]))) + solver.Multipliers.ToArray().Sum(Math.Abs);
        foreach ((int i, int way) in Indices(program).SelectMany(i => new[] { (i, 1), (i, -1) }))
        {
            double x = solver.X[i];
            double Away(double kink) => way * (x - kink) >= 0 ? 1 : -1;
            bool isShort = x < 0 || (x == 0 && way < 0);
            double slope = (way * risk[i]) + (solver.Share * ((Away(program.Anchor[i]) * program.AnchorSlope[i]) - (way * (program.Pull[i] + (isShort ? program.ShortSlope[i] : 0)))));
            slope += Enumerable.Range(0, program.RowCount).Sum(row => solver.Multipliers[row] * program.Coefficients[row, i] * (row == 0 ? Away(0) : way));
            if (x != (way > 0 ? program.Upper : program.Lower)[i] && slope < -1e-8 * size)
            {
                return $"variable {i} gains {-slope} going {way}";
            }
        }

        return null;
    }

    private static string? VarianceFault(QuadraticProgram program, ActiveSetSolver solver)
    {
        double used = Variance(program, solver.X) / program.MostVariance;
        return used <= 1 + 1e-8 && (solver.Share == program.Share || (solver.Share < program.Share && used >= 1 - 1e-8)) ? null : $"it uses {used} of the variance at share {solver.Share}";
    }

    private static string? LeastVarianceFault(QuadraticProgram program, ActiveSetSolver solver) =>
        solver.Share == 0 && Variance(program, solver.X) > program.MostVariance ? Violation(program, solver) ?? Improvement(program, solver) : "the variance can be met";

    // The weighted sum of the rows exceeds that of their bounds everywhere in the box.
    private static string? ConflictFault(QuadraticProgram program, Row weights)
    {
        int[] used = [.. Enumerable.Range(0, program.RowCount).Where(row => Math.Abs(weights[row]) > 1e-9)];
        double Least(int i)
        {
            double At(double x) => used.Sum(row => weights[row] * program.RowTerm(row, i, x));
            double End(double bound) => double.IsFinite(bound) ? At(bound) : At(Math.Sign(bound)) < -1e-7 ? double.NegativeInfinity : double.PositiveInfinity;
            return Math.Min(At(Math.Clamp(0, program.Lower[i], program.Upper[i])), Math.Min(End(program.Lower[i]), End(program.Upper[i])));
        }

        double margin = Indices(program).Sum(Least) - used.Sum(row => weights[row] * (weights[row] > 0 ? program.RowUpper : program.RowLower)[row]);
        return margin > 1e-13 ? null : $"the rows do not conflict: the margin is {margin}";
    }

    /// <summary>A degenerate program has round numbers, repeated rows and ties, so that many limits meet at its vertices.</summary>
    private sealed class RandomProgram
    {
        private readonly Random random;
        private readonly bool degenerate;

        public RandomProgram(int seed, bool degenerate)
        {
            random = new Random(seed);
            this.degenerate = degenerate;
            int n = seed % 20 == 0 ? random.Next(20, 60) : random.Next(1, 12);
            Program = new QuadraticProgram(Arena, n, 1 + random.Next(Math.Min(n + 2, 9))) { Share = random.Next(4) == 0 ? 0.5 : 1 };
            Program.SetHessian(Covariance(n));
            Program.MostVariance = random.Next(3) == 0 ? 0.01 + Math.Abs(Number(0.3)) : double.PositiveInfinity;
            bool costs = random.Next(3) > 0;
            bool gross = random.Next(3) > 0;
            bool longOnly = random.Next(5) == 0;
            for (int i = 0; i < n; i++)
            {
                Program.Lower[i] = longOnly ? 0 : random.Next(4) == 0 ? double.NegativeInfinity : Number(0.1) - 0.2;
                Program.Upper[i] = random.Next(4) == 0 ? double.PositiveInfinity : Math.Max(Program.Lower[i], -0.1) + Math.Abs(Number(0.5));
                Program.Anchor[i] = Number(0.3);
                Program.AnchorSlope[i] = costs ? Math.Abs(Number(0.5)) : 0;
                Program.ShortSlope[i] = costs && random.Next(2) == 0 ? Math.Abs(Number(0.2)) : 0;
                Program.Pull[i] = Number(seed % 7 == 0 ? 100 : 1);
                Program.Coefficients[0, i] = !gross ? 0 : degenerate ? 1 : 0.2 + random.NextDouble();
            }

            Program.RowLower[0] = double.NegativeInfinity;
            Program.RowUpper[0] = gross ? Math.Abs(Number(0.3 * n)) : double.PositiveInfinity;
            for (int row = 1; row < Program.RowCount; row++)
            {
                DrawRow(row);
            }
        }

        public Arena Arena { get; } = new();

        public QuadraticProgram Program { get; }

        public void Move(Row x, bool follow, double size)
        {
            for (int i = 0; i < Program.Count; i++)
            {
                Program.Pull[i] += Number(size);
                Program.Anchor[i] = (follow ? x[i] : Program.Anchor[i]) * (1 + Number(0.3 * size));
                Program.Coefficients[0, i] *= degenerate ? 1 : Math.Exp(Number(0.1 * size));
            }
        }

        private double Number(double spread) => Normal.Sample(random, 0, spread) is var value && degenerate ? Math.Round(value, 1) : value;

        private void DrawRow(int row)
        {
            int kind = random.Next(4);
            for (int i = 0; i < Program.Count; i++)
            {
                Program.Coefficients[row, i] = kind switch
                {
                    0 => 1,
                    1 => random.Next(2),
                    2 when degenerate => Program.Coefficients[row - 1, i] - Program.Coefficients[random.Next(row), i],
                    _ => Number(1),
                };
            }

            double centre = random.Next(2) == 0 ? 0 : Number(0.2);
            double reach = random.Next(3) == 0 ? 0 : Math.Abs(Number(0.3));
            Program.RowLower[row] = random.Next(5) == 0 ? double.NegativeInfinity : centre - reach;
            Program.RowUpper[row] = random.Next(5) == 0 ? double.PositiveInfinity : centre + reach;
        }

        // Two factors, and an own variance that may be a millionth of theirs.
        private Matrix Covariance(int n)
        {
            double own = degenerate ? 1 : Math.Pow(10, -6 * Math.Pow(random.NextDouble(), 3));
            (double, double)[] loadings = [.. Enumerable.Range(0, n).Select(_ => degenerate ? (0.5, 0) : (Number(1), Number(1)))];
            Matrix covariance = Arena.Matrix(n, n);
            for (int at = 0; at < n * n; at++)
            {
                (int i, int j) = Math.DivRem(at, n);
                covariance[i, j] = (loadings[i].Item1 * loadings[j].Item1) + (loadings[i].Item2 * loadings[j].Item2) + (i == j ? own : 0);
            }

            return covariance;
        }
    }
}
