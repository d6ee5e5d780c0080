namespace Semiclassical.Hpc.Tests;

/// <summary>A convex program's solution is proved by its optimality conditions, and a conflict by a combination of limits that no point can meet.</summary>
public class ProgramSolverTests
{
    private static readonly int Programs = int.Parse(Environment.GetEnvironmentVariable("SEMICLASSICAL_PROGRAMS") ?? "3000", null);

    /// <summary>Later draws whose solution is zero, or the centre, and so gives the tolerances no scale.</summary>
    private static readonly int[] SeedsWithNoScale = [5498, 6861, 15756, 18141, 19590];

    [Theory]
    [InlineData(ProgramKind.Quadratic, false)]
    [InlineData(ProgramKind.Quadratic, true)]
    [InlineData(ProgramKind.Dense, false)]
    [InlineData(ProgramKind.Dense, true)]
    [InlineData(ProgramKind.Factors, false)]
    [InlineData(ProgramKind.Factors, true)]
    public void Every_answer_comes_with_its_proof(ProgramKind kind, bool degenerate)
    {
        var ends = new List<ProgramStatus>();
        var faults = new List<string>();
        int imprecise = 0;
        foreach (int seed in Enumerable.Range(0, Programs).Union(SeedsWithNoScale))
        {
            var draw = new RandomProgram(seed, degenerate, kind);
            ProgramSolver solver = kind == ProgramKind.Quadratic
                ? new ActiveSetSolver<Lanes256>(draw.Arena, draw.Program)
                : new DualSolver<Lanes256>(draw.Arena, draw.Program, new HessianInverse(draw.Arena, draw.Program));
            for (int move = 0; move < 6; move++)
            {
                ProgramStatus status = solver.Solve();
                ends.Add(status);
                if (status == ProgramStatus.VarianceConflicts && solver is DualSolver<Lanes256> dual && !dual.Approach())
                {
                    status = ProgramStatus.Failed;
                }

                // The dual divides by each variable's own variance, which here can be a millionth of its whole one.
                bool isPrecise = new Proof(draw, solver, precision: 1e-11).Fault(status) is null;
                imprecise += isPrecise ? 0 : 1;
                if (!isPrecise && new Proof(draw, solver, precision: kind == ProgramKind.Quadratic ? 1e-11 : 1e-7).Fault(status) is { } fault)
                {
                    faults.Add($"seed {seed}, move {move}, {draw.Program.Count} by {draw.Program.RowCount}, {status} in {solver.Iterations}: {fault}");
                }

                draw.Move(solver.X, follow: status == ProgramStatus.Solved && move % 2 == 0, size: move < 3 ? 0.01 : 1);
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(12))}");
        Assert.InRange(imprecise, 0, ends.Count / 100);
        Assert.All([ProgramStatus.Solved, ProgramStatus.RowsConflict, ProgramStatus.VarianceConflicts], end => Assert.True(ends.Count(one => one == end) > Programs / 100));
    }

    private sealed class Proof(RandomProgram draw, ProgramSolver solver, double precision)
    {
        private readonly ConvexProgram program = draw.Program;
        private readonly double[] x = solver.X.ToArray();

        private IEnumerable<int> Indices => Enumerable.Range(0, program.Count);

        private double Distance => Indices.Sum(i => program.DistanceWeights[i] * Math.Abs(x[i] - program.Anchor[i]));

        private double UsedVariance => Indices.Sum(i => Risk(i) * (x[i] - program.Centre[i])) / program.MostVariance;

        public string? Fault(ProgramStatus status) => status switch
        {
            ProgramStatus.Solved => Violation() ?? Improvement() ?? VarianceFault(),
            ProgramStatus.RowsConflict => ConflictFault(),
            ProgramStatus.VarianceConflicts => LeastVarianceFault(),
            _ => "it failed",
        };

        private double Risk(int i) => Indices.Sum(j => draw.Hessian[i, j] * (x[j] - program.Centre[j]));

        private static bool IsComplementary(double value, double multiplier, double lower, double upper, double slack) =>
            value >= lower - slack && value <= upper + slack && (Math.Abs(multiplier) < 1e-7 || Math.Abs(value - (multiplier > 0 ? upper : lower)) <= slack);

        private string? Violation()
        {
            for (int row = 0; row < program.RowCount; row++)
            {
                double value = Indices.Sum(i => program.RowTerm(row, i, x[i]));
                double slack = precision * (1 + Indices.Sum(i => Math.Abs(program.RowTerm(row, i, x[i]))));
                if (!IsComplementary(value, solver.Multipliers[row], program.RowLower[row], program.RowUpper[row], slack))
                {
                    return $"row {row} is {value}, in {program.RowLower[row]} to {program.RowUpper[row]}, with multiplier {solver.Multipliers[row]}";
                }
            }

            if (!IsComplementary(Distance, solver.DistanceMultiplier, double.NegativeInfinity, program.MostDistance, precision * (1 + Distance)))
            {
                return $"the distance is {Distance} of {program.MostDistance}, with multiplier {solver.DistanceMultiplier}";
            }

            return Indices.All(i => x[i] >= program.Lower[i] && x[i] <= program.Upper[i]) ? null : "a bound is broken";
        }

        // No allowed move of one variable lowers the Lagrangian.
        private string? Improvement()
        {
            double size = 1e-3 + Indices.Max(i => Math.Abs(Risk(i)) + (solver.Share * Math.Abs(program.Pull[i]))) + solver.Multipliers.ToArray().Sum(Math.Abs);
            foreach ((int i, int way) in Indices.SelectMany(i => new[] { (i, 1), (i, -1) }))
            {
                double Away(double kink) => way * (x[i] - kink) >= 0 ? 1 : -1;
                bool isShort = x[i] < 0 || (x[i] == 0 && way < 0);
                double ofMoving = program.AnchorSlope[i] + (1.5 * program.AnchorPower[i] * Math.Sqrt(Math.Abs(x[i] - program.Anchor[i])));
                double ofHolding = way * (program.Pull[i] + (isShort ? program.ShortSlope[i] : 0));
                double slope = (way * Risk(i)) + (solver.Share * ((Away(program.Anchor[i]) * ofMoving) - ofHolding));
                slope += solver.DistanceMultiplier * program.DistanceWeights[i] * Away(program.Anchor[i]);
                slope += Enumerable.Range(0, program.RowCount).Sum(row => solver.Multipliers[row] * program.Coefficients[row, i] * (row == 0 ? Away(0) : way));

                // The power's slope is a square root, and so has half the digits of a move near zero.
                double rounding = 1e-6 * solver.Share * program.AnchorPower[i];
                if (x[i] != (way > 0 ? program.Upper : program.Lower)[i] && slope < -(1e-8 * size) - rounding)
                {
                    return $"variable {i} gains {-slope} going {way}";
                }
            }

            return null;
        }

        private string? VarianceFault()
        {
            double used = UsedVariance;
            bool holds = used <= 1 + 1e-8 && (solver.Share == program.Share || (solver.Share < program.Share && used >= 1 - 1e-8));
            return holds ? null : $"it uses {used} of the variance at share {solver.Share}";
        }

        // The active set goes down to a share of zero. The dual stops at one so small that the variance is all but the least.
        private string? LeastVarianceFault() =>
            solver.Share <= 1e-3 * program.Share && UsedVariance > 1 ? Violation() ?? Improvement() : "the variance can be met";

        // The weighted sum of the limits exceeds that of their bounds everywhere in the box.
        private string? ConflictFault()
        {
            double largest = solver.Multipliers.ToArray().Max(Math.Abs);
            double[] weights = [.. solver.Multipliers.ToArray().Select(weight => weight / largest)];
            double distanceWeight = solver.DistanceMultiplier / largest;
            int[] used = [.. Enumerable.Range(0, program.RowCount).Where(row => Math.Abs(weights[row]) > 1e-9)];
            double Least(int i)
            {
                // The dual's weights prove it only to within its ceiling, so it is shown for a large box.
                double reach = solver is ActiveSetSolver<Lanes256> ? 1e4 : 100;
                double At(double value) => used.Sum(row => weights[row] * program.RowTerm(row, i, value)) + (distanceWeight * program.DistanceWeights[i] * Math.Abs(value - program.Anchor[i]));
                return new[] { -reach, 0, program.Anchor[i], reach }.Min(value => At(Math.Clamp(value, program.Lower[i], program.Upper[i])));
            }

            double ofBounds = used.Sum(row => weights[row] * (weights[row] > 0 ? program.RowUpper : program.RowLower)[row]);
            double margin = Indices.Sum(Least) - ofBounds - (distanceWeight > 0 ? distanceWeight * program.MostDistance : 0);
            return margin > 1e-13 ? null : $"the rows do not conflict: the margin is {margin}";
        }
    }
}
