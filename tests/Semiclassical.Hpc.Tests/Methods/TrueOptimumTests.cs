namespace Semiclassical.Hpc.Tests;

public class TrueOptimumTests
{
    private const double Accuracy = 0.005;

    // Unrelated assets each have their own true holding, so three of them test the simulation against one-asset answers.
    private static readonly PriceProcess[] Unrelated =
        [PriceProcess.Cir(6, 20, 4.5), PriceProcess.Ckls(3, 60, 1.6, 0.75), PriceProcess.Cir(2, 130, 5)];

    private static readonly double[] UnrelatedPrices = [17, 70, 160];

    [Theory]
    [InlineData("vix")]
    [InlineData("wide-2")]
    [InlineData("wide-ckls-1")]
    public void A_grid_reaches_the_full_equations_holdings(string name)
    {
        Problem problem = Cases.Load($"optimum/{name}");
        double[] exact = Measure.Flat(Cases.Expected($"optimum/{name}").GetProperty("holdings"));
        foreach (double accuracy in new[] { Accuracy, 2e-4 })
        {
            Solution solution = Solve(problem, new() { Accuracy = accuracy });
            Assert.Equal(OptimumMethod.Grid, solution.Summary.OptimumMethod);
            Assert.InRange(solution.Summary.OptimumDistance, 0, accuracy);
            Measure.Close(exact, solution.Holdings, solution.Summary.OptimumDistance);
        }
    }

    [Theory]
    [InlineData(0.5, 2, 6, 0.8, 120)]
    [InlineData(0.5, 2, 6, 50, 130)]
    [InlineData(0.5, 0.4, 11, 5, 40)]
    [InlineData(0.5, 20, 15, 3, 300)]
    [InlineData(1, 2, 0.6, 4, 60)]
    [InlineData(1.3, 3, 0.12, 6, 140)]
    public void One_asset_matches_the_linear_equation(double elasticity, double speed, double volatility, double gamma, double price)
    {
        PriceProcess process = PriceProcess.Ckls(speed, 100, volatility, elasticity);
        Solution solution = Solve(Book([process], [price], gamma), new() { Accuracy = 3e-4 });
        Measure.Close([OneAssetEquation.Holding(process, gamma, 1, 0.02, price)], solution.Holdings, 3e-4);
    }

    [Fact]
    public void A_simulation_is_within_its_distance_in_units_and_in_risk()
    {
        Solution solution = Solve(Book(Unrelated, UnrelatedPrices), new() { Accuracy = Accuracy });
        double[] exact = [.. Unrelated.Zip(UnrelatedPrices, (process, price) => OneAssetEquation.Holding(process, 5, 1, 0.02, price))];
        double[] Risks(IEnumerable<double> units) => [.. units.Select((held, i) => held * Unrelated[i].VolatilityAt(UnrelatedPrices[i]))];
        Assert.Equal(OptimumMethod.Simulation, solution.Summary.OptimumMethod);
        Assert.InRange(solution.Summary.OptimumDistance, 0, Accuracy);
        Measure.Close(exact, solution.Holdings, solution.Summary.OptimumDistance);
        Measure.Close(Risks(exact), Risks(solution.Holdings), solution.Summary.OptimumDistance);
    }

    [Fact]
    public void A_fitted_book_agrees_with_its_audit()
    {
        Problem problem = Cases.Load("fitted-stocks-50");
        AuditResult audit = problem.CreateSolver(new() { Accuracy = Accuracy }).Audit(problem.State, new() { Paths = 8192, Steps = 24 });
        IReadOnlyList<double> holdings = Solve(problem, new() { Accuracy = Accuracy }).Holdings;
        Assert.InRange(audit.DistanceOf(audit.Solution.Holdings), 0.035, 0.055);
        Assert.InRange(Math.Max(audit.DistanceOf(holdings), audit.RiskDistanceOf(holdings)), 0, Accuracy);
    }

    [Theory]
    [InlineData(0, 1e-6, SolveMethod.Auto)]
    [InlineData(2, 1e-6, SolveMethod.Auto)]
    [InlineData(1, 0.1, SolveMethod.Sweep)]
    [InlineData(1, 1e-6, SolveMethod.Shooting)]
    public void The_accuracy_holds_under_any_other_options_and_leaves_the_terms_alone(int order, double tolerance, SolveMethod method)
    {
        Problem problem = Cases.Load("optimum/vix");
        var options = new SolverOptions { Order = order, Tolerance = tolerance, Method = method };
        Solution plain = Solve(problem, options);
        Solution corrected = Solve(problem, options with { Accuracy = 1e-3 });
        Measure.Close(Measure.Flat(Cases.Expected("optimum/vix").GetProperty("holdings")), corrected.Holdings, 1e-3);
        Assert.Equal([.. plain.GradS0, .. plain.GradS1], (double[])[.. corrected.GradS0, .. corrected.GradS1]);
        Assert.Equal((plain.S2, plain.Summary.ExpansionError), (corrected.S2, corrected.Summary.ExpansionError));
        Assert.Equal((OptimumMethod.None, double.NaN), (plain.Summary.OptimumMethod, plain.Summary.OptimumDistance));
    }

    [Theory]
    [InlineData("cir-2", 0.01)]
    [InlineData("mixed-log-6", 1e-4)]
    [InlineData("exponential-ou-10", 1e-4)]
    [InlineData("log-linear-5", 1e-4)]
    public void An_expansion_that_is_safely_inside_is_not_touched(string name, double accuracy)
    {
        Solution solution = Solve(Cases.Load(name), new() { Accuracy = accuracy });
        Assert.Equal(OptimumMethod.Expansion, solution.Summary.OptimumMethod);
        Assert.Equal(Solve(Cases.Load(name), new()).Holdings, solution.Holdings);
    }

    [Fact]
    public void Order_0_of_an_exact_model_is_raised_to_its_optimum() => Measure.Close(
        Measure.Flat(Cases.Expected("log-linear-5").GetProperty("holdings")),
        Solve(Cases.Load("log-linear-5"), new() { Order = 0, Accuracy = 1e-4 }).Holdings,
        1e-4);

    [Fact]
    public void A_users_process_is_corrected_like_the_built_in_one()
    {
        Problem problem = Cases.Load("optimum/wide-2");
        var solver = new Solver(Rewritten.Model(problem.Model, _ => true), problem.Utility, problem.Horizon, 0, new() { Accuracy = 1e-3 });
        Solution solution = solver.Solve(problem.State);
        Assert.Equal(OptimumMethod.Grid, solution.Summary.OptimumMethod);
        Measure.Close(Measure.Flat(Cases.Expected("optimum/wide-2").GetProperty("holdings")), solution.Holdings, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_cold_solve_repeats_exactly_whatever_came_before(int assets)
    {
        Problem problem = Book(Unrelated[..assets], UnrelatedPrices[..assets]);
        Solver solver = problem.CreateSolver(new() { Accuracy = 0.01 });
        IReadOnlyList<double> first = solver.Solve(problem.State).Holdings;
        solver.Solve(new MarketState(0, Moved(problem, 1e-5), 1));
        Assert.Equal(first, solver.Solve(problem.State).Holdings);
        Assert.Equal(first, Solve(problem, solver.Options).Holdings);
    }

    // A switch with no blend would show as a second difference of the correction's own size, which is over 1e-3 here.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_holdings_move_smoothly_where_the_correction_fades_out(int assets)
    {
        PriceProcess[] processes = [PriceProcess.Cir(2, 100, 6), .. Enumerable.Repeat(PriceProcess.Lognormal(0.03, 0.3), assets - 1)];
        double[] Prices(int step) => [150 * Math.Pow(1.01, step), .. Enumerable.Repeat(1e4, assets - 1)];
        Solver solver = Book(processes, Prices(0)).CreateSolver(new() { Accuracy = 0.058 });
        Solution[] solutions = [.. Enumerable.Range(0, 80).Select(step => solver.Solve(new MarketState(0, Prices(step), 1)))];
        Solver plain = Book(processes, Prices(0)).CreateSolver();
        double Expanded(int step) => plain.Solve(new MarketState(0, Prices(step), 1)).Holdings[0];
        double[] shares = [.. solutions.Select((solution, step) => solution.Holdings[0] / Expanded(step))];
        Assert.NotEqual(OptimumMethod.Expansion, solutions[0].Summary.OptimumMethod);
        Assert.Equal(OptimumMethod.Expansion, solutions[^1].Summary.OptimumMethod);
        Assert.All(Enumerable.Range(1, 78), step => Assert.Equal(2 * shares[step], shares[step - 1] + shares[step + 1], 4e-4));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Warm_solves_and_ticks_carry_the_correction_while_it_holds(int assets)
    {
        Problem problem = Book(Unrelated[..assets], UnrelatedPrices[..assets]);
        Solver solver = problem.CreateSolver(new() { Accuracy = Accuracy });
        var policy = new LivePolicy(solver);
        double[] holdings = new double[assets];
        double[] near = Moved(problem, 1e-4);
        IReadOnlyList<double> fresh = solver.Solve(new MarketState(1e-6, near, 1)).Holdings;
        Assert.False(policy.Refresh(0, problem.State.Prices, 1, holdings).ReusedCorrection);
        Assert.Equal(TickStatus.Accepted, policy.Tick(1e-6, near, 1, holdings));
        Measure.Close(fresh, holdings, 1e-3);
        Assert.True(policy.Refresh(1e-6, near, 1, holdings).ReusedCorrection);
        Measure.Close(fresh, holdings, 5e-4);

        long before = GC.GetAllocatedBytesForCurrentThread();
        SolveSummary again = policy.Refresh(1e-6, near, 1, holdings);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(again.ReusedCorrection);
        Assert.False(policy.Refresh(0, Moved(problem, 0.3), 1, holdings).ReusedCorrection);
        Assert.False(policy.Refresh(0.3, Moved(problem, 0.3), 1, holdings).ReusedCorrection);
    }

    [Fact]
    public void A_batch_corrects_its_holdings_too()
    {
        Solver solver = Cases.Load("optimum/vix").CreateSolver(new() { Accuracy = Accuracy });
        double[] holdings = new double[1];
        var summaries = new SolveSummary[1];
        solver.SolveBatch([0], [17], [1e6], holdings, summaries);
        Assert.Equal(SolveStatus.Converged, summaries[0].Status);
        Measure.Close([28452.74], holdings, Accuracy);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_feed_carries_the_correction_as_far_as_it_reaches(int order)
    {
        Solver solver = Cases.Load("optimum/vix").CreateSolver(new() { Accuracy = Accuracy, Order = order });
        var policy = new LivePolicy(solver);
        double[] holdings = new double[1];
        policy.Refresh(0, [17], 1e6, holdings);
        PriceFeed feed = policy.CreateFeed();
        double move = 1;
        while (feed.Update(0, 0, 17 + move, 1e6, holdings) == TickStatus.TooFar)
        {
            move *= 0.9;
        }

        Assert.InRange(move, 1e-4, 1);
        Measure.Close(solver.Solve(new MarketState(0, [17 + move], 1e6)).Holdings, holdings, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_price_that_can_reach_zero_is_named(int assets)
    {
        Problem problem = Book([.. Unrelated[..(assets - 1)], PriceProcess.Cev(0.08, 12, 0.5)], [.. UnrelatedPrices[..(assets - 1)], 100]);
        double[] holdings = new double[assets];
        SolveSummary summary = problem.CreateSolver(new() { Accuracy = Accuracy }).Solve(0, problem.State.Prices, 1, holdings);
        Assert.Equal((SolveStatus.NotConverged, double.PositiveInfinity), (summary.Status, summary.OptimumDistance));
        Assert.Contains("can reach zero", summary.Reason);
        Assert.Contains($"'A{assets - 1}'", summary.Reason);
        Assert.Equal(new double[assets], holdings);
    }

    [Fact]
    public void An_accuracy_out_of_reach_gives_the_distance_reached_and_no_holdings()
    {
        Solution solution = Solve(Book(Unrelated, UnrelatedPrices), new() { Accuracy = 1e-6 });
        Assert.Equal(SolveStatus.NotConverged, solution.Summary.Status);
        Assert.InRange(solution.Summary.OptimumDistance, 1e-6, 0.1);
        Assert.Contains("the distance reached was", solution.Summary.Reason);
        Assert.Empty(solution.Holdings);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_correction_can_be_cancelled(int assets)
    {
        Problem problem = Book(Unrelated[..assets], UnrelatedPrices[..assets]);
        var solved = new Expander(problem.CreateSolver().Policy.Value);
        Outcome outcome = solved.Expand(0, problem.State.Prices, default);
        Assert.Equal(SolveStatus.Cancelled, new Corrector(solved, 1e-4).Correct(outcome, problem.Horizon, problem.State.Prices, new(canceled: true)).Status);
    }

    [Fact]
    public void Signals_need_no_correction_in_a_linear_model_and_a_general_model_says_that_it_has_none()
    {
        Problem linear = Cases.Load("kim-omberg");
        Solution exact = Solve(linear, new() { Accuracy = 1e-4 });
        Measure.Close(Measure.Flat(Cases.Expected("kim-omberg").GetProperty("holdings")), exact.Holdings, 1e-6);
        Assert.Contains("signals", Assert.Throws<InvalidProblemException>(() => linear.CreateSolver().Audit(linear.State)).Message);

        Problem general = Cases.Load("heston");
        Assert.Equal(double.NaN, Solve(general, new()).Summary.ExpansionError);
        Assert.Contains("solver.accuracy", Solve(general, new() { Accuracy = 0.1 }).Summary.Reason);
    }

    [Fact]
    public void A_file_carries_the_accuracy_only_where_it_is_set()
    {
        Problem plain = Cases.Load("optimum/vix");
        string With(string solver) => $"{{\"solver\": {{{solver}}}, {plain.ToJson()[1..]}";
        string Asking(string accuracy) => With($"\"accuracy\": {accuracy}");
        Assert.DoesNotContain("accuracy", Problem.Parse(With("\"order\": 0")).ToJson());
        Assert.Equal(0.004, Problem.Parse(Problem.Parse(Asking("0.004")).ToJson()).Options.Accuracy);
        Assert.Contains("solver.accuracy", Assert.Throws<InvalidProblemException>(() => Problem.Parse(Asking("0"))).Message);
    }

    private static Solution Solve(Problem problem, SolverOptions options) => problem.CreateSolver(options).Solve(problem.State);

    private static double[] Moved(Problem problem, double share) => [.. problem.State.Prices.ToArray().Select(price => price * (1 + share))];

    private static Problem Book(PriceProcess[] processes, double[] prices, double gamma = 5)
    {
        var model = new SeparableModel([.. processes.Select((process, i) => new Asset($"A{i}", process))]);
        return new Problem(model, Utility.Crra(gamma), horizon: 1, new MarketState(0, prices, 1), rate: 0.02);
    }
}
