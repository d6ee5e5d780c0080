using Xunit.Abstractions;

namespace Semiclassical.Hpc.Tests;

public class GeneralWarmTests(ITestOutputHelper output)
{
    [Fact]
    public void Cold_and_warm_solves_meet_the_tolerance()
    {
        var random = new Random(1);
        var cold = new List<double>();
        var warm = new List<double>();
        foreach (Problem problem in RandomGeneralProblem.Many(24))
        {
            var solver = new PolicySolver(problem.CreateSolver().Policy);
            Solver tight = problem.CreateSolver(new() { Tolerance = 1e-9 });
            if (ErrorOf(solver, tight, problem.State) is not { } first)
            {
                continue;
            }

            cold.Add(first);
            Func<double, MarketState> moved = RandomGeneralProblem.Direction(problem, solver.Expander.Point, random);
            for (double size = 1e-3 * (1 + (3 * random.NextDouble())); size < 0.1; size *= 4)
            {
                if (ErrorOf(solver, tight, moved(size)) is { } error)
                {
                    warm.Add(error);
                }
            }
        }

        string Describe(List<double> errors) => $"{errors.Count(error => error > 1e-6)} of {errors.Count} outside, the worst {errors.Max():0.0e0}";
        output.WriteLine($"cold: {Describe(cold)}; warm: {Describe(warm)}");
        Assert.InRange(cold.Concat(warm).Max(), 0, 1e-6);
        Assert.InRange(cold.Count, 20, int.MaxValue);
    }

    [Theory]
    [InlineData("heston")]
    [InlineData("log-linear-signals-5")]
    public void A_warm_solve_takes_fewer_steps_and_a_reset_makes_it_cold_again(string name)
    {
        Problem problem = Cases.Load(name);
        var solver = new PolicySolver(problem.CreateSolver(new() { Method = SolveMethod.Sweep }).Policy);
        double[] moved = [.. problem.State.Prices.ToArray().Select(price => price * 1.0005)];
        double[] first = new double[moved.Length];
        double[] again = new double[moved.Length];
        SolveSummary cold = solver.Solve(0, problem.State.Prices, 1, first);
        SolveSummary warm = solver.Solve(1e-5, moved, 1, again);
        Assert.Equal(SolveStatus.Converged, warm.Status);
        Assert.InRange(warm.Steps, 1, cold.Steps - 1);
        Assert.InRange(warm.Iterations, 1, 0.6 * cold.Iterations);

        solver.Reset();
        solver.Solve(0, problem.State.Prices, 1, again);
        Assert.Equal(first, again);
    }

    // In the holdings and the value, as the tolerance is stated. Null if either solve does not converge.
    private static double? ErrorOf(PolicySolver solver, Solver tight, MarketState state)
    {
        double[] holdings = new double[state.Prices.Length];
        if (solver.Solve(state.Time, state.Prices, state.Wealth, holdings).Status != SolveStatus.Converged
            || tight.Solve(state) is not { S0: { } s0, S1: { } s1 } reference)
        {
            return null;
        }

        Expansion terms = solver.Expander.Expansion;
        double inValue = Math.Abs((tight.Utility.Kappa * (terms.S0 + terms.S1)) - s0 - s1) / (1 + Math.Abs(s0) + Math.Abs(s1));
        return Math.Max(inValue, Measure.Distance(reference.Holdings, holdings) / Measure.Largest(reference.Holdings));
    }
}
