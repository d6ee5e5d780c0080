namespace Semiclassical.Hpc.Tests;

public class ShootingTests
{
    [Theory]
    [InlineData("fast-10")]
    [InlineData("ou-stiff-2")]
    public void Where_shooting_cannot_hold_it_gives_no_number(string name)
    {
        Problem problem = Cases.Load(name);
        Solution solution = problem.CreateSolver(new() { Method = SolveMethod.Shooting }).Solve(problem.State);
        Assert.Equal((SolveStatus.NotConverged, SolveMethod.Shooting), (solution.Summary.Status, solution.Summary.Method));
        Assert.Empty(solution.Holdings);
    }

    [Fact]
    public void The_flow_of_one_ou_asset_is_hyperbolic()
    {
        // With z = x − level, z″ = kλ²z, and ż = k (σ²p − λz).
        const double Speed = 2, K = 0.25, Omega = 1, Left = 0.7;
        var solver = new Solver(new SeparableModel([new("A", PriceProcess.OrnsteinUhlenbeck(Speed, 50, 10))]), Utility.Crra(1 / K), 1);
        double z = 4 * (Math.Cosh(Omega * Left) + (K * Speed / Omega * Math.Sinh(Omega * Left))), velocity = -4 * ((Omega * Math.Sinh(Omega * Left)) + (K * Speed * Math.Cosh(Omega * Left)));
        PhasePoint point = solver.Flow(1 - Left, [54])!;
        Assert.Equal(50 + z, point.Prices[0], 1e-5);
        Assert.Equal(((velocity / K) + (Speed * z)) / 100, point.Momenta[0], 1e-6);
        Assert.Equal(54, solver.InverseFlow(new MarketState(1 - Left, [50 + z], 1))![0], 1e-5);
        Assert.Equal([54.0], solver.Flow(1, [54])!.Prices);
    }

    [Fact]
    public void The_flow_undoes_its_inverse_and_gives_the_gradient()
    {
        Problem problem = Cases.Load("mixed-6");
        Solver solver = problem.CreateSolver(new() { Tolerance = 1e-9 });
        PhasePoint point = solver.Flow(problem.State.Time, [.. solver.InverseFlow(problem.State)!])!;
        Measure.Close(problem.State.Prices.ToArray(), point.Prices, 1e-7);
        Measure.Close(Measure.Flat(Cases.Expected("mixed-6").GetProperty("gradS0")), point.Momenta, 1e-6);
    }

    [Theory]
    [InlineData("log-linear-5", SolveMethod.Sweep)]
    [InlineData("cir-2", SolveMethod.Shooting)]
    public void Ticks_follow_a_solve_in_price_coordinates(string name, SolveMethod method)
    {
        Problem problem = Cases.Load(name);
        var policy = new LivePolicy(problem.CreateSolver(new() { Method = method }));
        double[] holdings = new double[problem.Model.Count];
        var later = new MarketState(problem.State.Time + 3e-4, [.. problem.State.Prices.ToArray().Select(price => price * 1.0002)], 1e6);
        policy.Refresh(problem.State.Time, problem.State.Prices, 1e6, holdings);
        Assert.Equal(TickStatus.Accepted, policy.Tick(later.Time, later.Prices, 1e6, holdings));
        Measure.Close(problem.CreateSolver().Solve(later).Holdings, holdings, name == "cir-2" ? 1e-4 : 3e-6);
    }
}
