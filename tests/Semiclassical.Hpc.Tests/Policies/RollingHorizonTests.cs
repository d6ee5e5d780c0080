using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Tests;

/// <summary>At any time, a rolling horizon must give what a fixed one of the same length gives at time 0.</summary>
public class RollingHorizonTests
{
    private const double YearsLater = 12.3;

    public static TheoryData<string> Models => ["standard-2", "mixed-cara-rate-6", "log-linear-5", "linear-signals-5", "formulas-3", "heston"];

    [Theory]
    [MemberData(nameof(Models))]
    public void Solves_trades_and_traces_do_not_depend_on_the_time(string name)
    {
        (Problem atZero, Problem rolling) = Pair(name);
        Solver expected = atZero.CreateSolver();
        Solver actual = rolling.CreateSolver();

        Assert.NotEmpty(actual.Solve(rolling.State).Holdings);
        Assert.Equal(expected.Solve(atZero.State).Holdings, actual.Solve(rolling.State).Holdings);
        Assert.Equal(expected.Solve(atZero.State).CertaintyEquivalent, actual.Solve(rolling.State).CertaintyEquivalent);
        Assert.Equal(expected.Trade(atZero.State).Holdings, actual.Trade(rolling.State).Holdings);
        Assert.Equal(expected.InverseFlow(atZero.State), actual.InverseFlow(rolling.State));
        Assert.Equal(YearsLater + rolling.Horizon, actual.Trace(rolling.State)!.Times[^1], 1e-12);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Ticks_feeds_and_live_trades_do_not_age(string name)
    {
        (Problem atZero, Problem rolling) = Pair(name);
        double[] moved = atZero.State.Prices.ToArray();
        moved[0] *= 1.0002;
        double[] Answers(Problem problem, double time)
        {
            int n = moved.Length;
            double[] all = new double[3 * n];
            double wealth = problem.State.Wealth;
            var live = new LivePolicy(problem.CreateSolver());
            live.Refresh(problem.State.Time, problem.State.Prices, wealth, new double[n]);
            Assert.Equal(TickStatus.Accepted, live.Tick(time, moved, wealth, all.AsSpan(0, n)));
            Assert.Equal(TickStatus.Accepted, live.CreateFeed().Update(time, 0, moved[0], wealth, all.AsSpan(n, n)));
            Assert.Equal(TickStatus.Accepted, live.Trade(time, moved, wealth, new double[n], all.AsSpan(2 * n)).Status);
            return all;
        }

        Assert.Equal(Answers(atZero, 0), Answers(rolling, 3 * YearsLater));
    }

    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-10")]
    public void A_batch_gives_one_answer_at_all_times(string name)
    {
        (Problem atZero, Problem rolling) = Pair(name);
        double[] times = [-5, 0, rolling.Horizon, YearsLater];
        double[] prices = [.. times.SelectMany(_ => rolling.State.Prices.ToArray())];
        double[] holdings = new double[prices.Length];
        rolling.CreateSolver().SolveBatch(times, prices, [.. times.Select(_ => rolling.State.Wealth)], holdings, new SolveSummary[times.Length]);

        IReadOnlyList<double> expected = atZero.CreateSolver().Solve(atZero.State).Holdings;
        Assert.All(holdings.Chunk(expected.Count), state => Measure.Close(expected, state, 2e-6));
    }

    [Theory]
    [InlineData("cir-2", 2, null)]
    [InlineData("cir-2", 1, 1e-4)]
    [InlineData("cir-correlated-3", 1, 2e-4)]
    public void Corrections_follow_their_paths_all_the_way_to_the_horizon(string name, int order, double? accuracy)
    {
        (Problem atZero, Problem rolling) = Pair(name);
        var options = new SolverOptions { Order = order, Accuracy = accuracy };
        Solution expected = atZero.CreateSolver(options).Solve(atZero.State);
        Solution actual = rolling.CreateSolver(options).Solve(rolling.State);

        Assert.Equal(SolveStatus.Converged, actual.Summary.Status);
        Assert.Equal(expected.Holdings, actual.Holdings);
        Assert.Equal(expected.CertaintyEquivalent, actual.CertaintyEquivalent);
    }

    [Fact]
    public void An_audit_does_not_depend_on_the_time()
    {
        (Problem atZero, Problem rolling) = Pair("cir-2");
        var options = new AuditOptions { Paths = 2048 };
        AuditResult expected = atZero.CreateSolver().Audit(atZero.State, options);
        AuditResult actual = rolling.CreateSolver().Audit(rolling.State, options);
        Assert.Equal(expected.CertaintyEquivalent, actual.CertaintyEquivalent);
    }

    [Fact]
    public void The_file_keeps_the_rolling_horizon_and_the_tick_tolerance()
    {
        JsonNode file = JsonNode.Parse(Pair("cir-2").Rolling.ToJson())!;
        file["solver"] = new JsonObject { ["tickTolerance"] = 0.02 };
        var read = Problem.Parse(Problem.Parse(file.ToJsonString()).ToJson());
        Assert.True(read.RollingHorizon);
        Assert.Equal(0.02, read.Options.TickTolerance);

        file["rollingHorizon"] = "yes";
        Assert.Equal("rollingHorizon must be true or false", Assert.Throws<InvalidProblemException>(() => Problem.Parse(file.ToJsonString())).Message);
        file["rollingHorizon"] = false;
        Assert.Contains("past the horizon", Assert.Throws<InvalidProblemException>(() => Problem.Parse(file.ToJsonString())).Message, StringComparison.Ordinal);
    }

    private static (Problem AtZero, Problem Rolling) Pair(string name)
    {
        Problem filed = Cases.Load(name);
        Problem At(double time, bool rolls) =>
            new(filed.Model, filed.Utility, filed.Horizon, rolls, new(time, filed.State.Prices, filed.State.Wealth), filed.Rate, filed.Options)
            {
                Costs = new Costs { Proportional = 0.001 },
            };
        return (At(0, rolls: false), At(YearsLater, rolls: true));
    }
}
