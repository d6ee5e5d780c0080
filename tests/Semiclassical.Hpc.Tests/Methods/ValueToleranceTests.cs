namespace Semiclassical.Hpc.Tests;

/// <summary>S1 is a single number, whose estimates can agree by chance, and the holdings may settle before it does.</summary>
public class ValueToleranceTests
{
    [Theory]
    [InlineData("tolerance-value")]
    [InlineData("shooting-value")]
    public void The_first_correction_is_within_the_tolerance_of_the_oracles(string name)
    {
        Problem problem = Cases.Load(Path.Combine("values", name));
        var expected = Cases.Expected(Path.Combine("values", name));
        (double s0, double s1) = (expected.GetProperty("s0").GetDouble(), expected.GetProperty("s1").GetDouble());
        Assert.Equal(s1, problem.CreateSolver().Solve(problem.State).S1!.Value, 1e-6 * (1 + Math.Abs(s0) + Math.Abs(s1)));
    }

    [Fact]
    public void A_solutions_value_is_that_of_its_own_state_however_late_it_is_read()
    {
        Problem problem = Cases.Load("standard-50");
        Solver solver = problem.CreateSolver();
        Solution solution = solver.Solve(problem.State);
        solver.Solve(new MarketState(problem.Horizon / 2, problem.State.Prices, wealth: 1));

        double s1 = Cases.Expected("standard-50").GetProperty("s1").GetDouble();
        Assert.Equal(s1, solution.S1!.Value, 1e-6 * (1 + Math.Abs(solution.S0!.Value) + Math.Abs(s1)));
    }

    [Theory]
    [InlineData("standard-50", 1)]
    [InlineData("standard-200", 2)]
    public void Reading_the_value_refines_it_and_leaves_the_rest_alone(string name, int threads)
    {
        Problem problem = Cases.Load(name);
        MarketState state = problem.State;
        Workspace workspace = problem.CreateSolver(new() { Threads = threads }).CreateWorkspace();
        (double[] holdings, double[] values) = (new double[problem.Model.Count], new double[4]);
        (double[] before, double[] after) = ([.. holdings], [.. holdings]);
        double s1 = Cases.Expected(name).GetProperty("s1").GetDouble();

        // The first reading follows a solve that borrowed, and the second one that refined the value itself.
        workspace.Solve(state.Time, [.. state.Prices.ToArray().Select(price => price * 1.0005)], state.Wealth, holdings);
        for (int reading = 0; reading < 2; reading++)
        {
            workspace.Solve(state.Time, state.Prices, state.Wealth, holdings);
            workspace.Read(SolutionPart.GradS1, before);
            workspace.Read(SolutionPart.Values, values);
            workspace.Read(SolutionPart.GradS1, after);
            Assert.Equal(before, after);
            Assert.Equal(s1, values[1], 1e-6 * (1 + Math.Abs(values[0]) + Math.Abs(s1)));
        }
    }
}
