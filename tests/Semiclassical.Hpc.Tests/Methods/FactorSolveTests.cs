namespace Semiclassical.Hpc.Tests;

public class FactorSolveTests
{
    [Theory]
    [InlineData("factor-12")]
    [InlineData("factor-200")]
    [InlineData("factor-500")]
    [InlineData("factor-2000")]
    [InlineData("factor-cara-30")]
    [InlineData("factor-exponential-ou-500")]
    [InlineData("factor-fast-30")]
    [InlineData("factor-gamma-200-30")]
    [InlineData("factor-log-30")]
    public void Each_case_matches_the_oracle(string name)
    {
        Problem problem = FactorBooks.Load(name);
        double[] wanted = Measure.Flat(Cases.Expected(Path.Combine("factors", name)).GetProperty("holdings"));
        Measure.Close(wanted, problem.CreateSolver().Solve(problem.State).Holdings, 1e-6);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(0.9, 0.25)]
    [InlineData(1 + 1e-9, 1)]
    [InlineData(500, 1)]
    [InlineData(double.PositiveInfinity, 1)]
    public void Every_part_matches_the_dense_solve(double gamma, double horizon)
    {
        const int N = 61;
        Problem problem = FactorBooks.Draw(N, 3, double.IsFinite(gamma) ? Utility.Crra(gamma) : Utility.Cara(3e-6), horizon: horizon);
        Solver solver = problem.CreateSolver();
        Solution got = solver.Solve(problem.State);
        Solution wanted = FactorBooks.InFull(problem).CreateSolver(new() { Tolerance = 1e-9 }).Solve(problem.State);
        double[] Hessian(Solution solution) => [.. Enumerable.Range(0, N * N).Select(at => solution.HessS0(at / N, at % N))];

        Measure.Close(wanted.Holdings, got.Holdings, 1e-6);
        Measure.Close(wanted.GradS1, got.GradS1, 1e-4);
        Measure.Close(Hessian(wanted), Hessian(got), 1e-4);
        double size = 1 + Math.Abs(wanted.S0!.Value) + Math.Abs(wanted.S1!.Value);
        Assert.Equal(wanted.S0.Value, got.S0!.Value, 1e-6 * size);
        Assert.Equal(wanted.S1.Value, got.S1!.Value, 1e-6 * size);
        Assert.Equal(wanted.Summary.ExpansionError, got.Summary.ExpansionError, 1e-3 * wanted.Summary.ExpansionError);
        Assert.False(((SeparableFrame)solver.Policy.Value.Frame).IsMultipliedOut);
    }

    [Fact]
    public void Newton_on_the_factors_takes_the_steps_that_it_takes_on_full_matrices()
    {
        Problem problem = FactorBooks.Draw(21, 4, Utility.Crra(3));
        var frame = (SeparableFrame)problem.CreateSolver().Policy.Value.Frame;
        var arena = new Arena();
        var point = new Point(arena.Matrix(Point.Vectors, frame.Count));
        frame.Locate(problem.State.Prices, point);
        double[] Path(SweepForm form)
        {
            var path = new SweepPath<Lanes128, Midpoint>(arena, frame, 5) { Positions = arena.Matrix(6, frame.Count) };
            point.Position.CopyTo(path.Positions[0]);
            path.Positions.RepeatFirstRow();
            Midpoint.Meshes(1, 3, 1e-6, frame.Investor.K).WriteSteps(5, path.StepLengths);
            var newton = new NewtonIteration<Lanes128, Midpoint>(arena, frame, form.CreatePasses<Lanes128, Midpoint>(arena, 5, false).Newton, 5);
            int iterations = 0;
            newton.Solve(path, tolerance: double.PositiveInfinity, ref iterations, default);
            return path.Positions.Flat.ToArray();
        }

        Measure.Close(Path(new DenseForm(frame)), Path(new FactoredForm(frame, frame.Factors!)), 1e-11);
        GC.KeepAlive(arena);
    }

    [Fact]
    public void A_conjugate_point_is_found_where_the_dense_solve_finds_it()
    {
        SolveStatus[] Statuses(Func<Problem, Problem> form) => [.. ((double[])[0.02, 3]).Select(horizon =>
        {
            Problem problem = FactorBooks.Draw(150, 2, Utility.Crra(0.4), (_, draw) => PriceProcess.ExponentialOu(0.2 + (4 * draw), 100), horizon);
            return form(problem).CreateSolver().Solve(problem.State).Summary.Status;
        })];

        Assert.Equal([SolveStatus.Converged, SolveStatus.Unbounded], Statuses(FactorBooks.InFull));
        Assert.Equal([SolveStatus.Converged, SolveStatus.Unbounded], Statuses(problem => problem));
    }

    [Fact]
    public void A_lognormal_book_holds_mertons_portfolio()
    {
        Problem problem = FactorBooks.Draw(Capacity.Assets, 20, Utility.Crra(4), FactorBooks.Lognormal);
        var model = (SeparableModel)problem.Model;
        Solution solution = problem.CreateSolver().Solve(problem.State);

        // γ Σ w = μ − r, with Σ w taken from the exposures as they were given.
        FactorModel risk = model.Factors!;
        double[] loads = [.. Enumerable.Range(0, risk.Count).Select(f => solution.Weights.Select((weight, i) => weight * risk.Exposure(i, f)).Sum())];
        double Pull(double weight, int i) => 4 * ((weight * risk.SpecificVariance[i]) + loads.Select((load, f) => load * risk.Exposure(i, f)).Sum());
        double[] excess = [.. model.Assets.Select(asset => ((StandardProcess)asset.Process).Drift - problem.Rate)];
        Measure.Close(excess, solution.Weights.Select(Pull), 1e-8);
        Assert.Equal(-3 * excess.Zip(solution.Weights, (mean, weight) => mean * weight).Sum() / 2, solution.S0!.Value, 1e-6);
    }

    [Theory]
    [InlineData(12, 6, false)]
    [InlineData(200, 10, true)]
    [InlineData(200, 120, false)]
    public void Auto_takes_the_cheaper_passes(int assets, int factors, bool onFactors) =>
        Assert.Equal(onFactors, FactorBooks.Draw(assets, factors, Utility.Crra(3)).CreateSolver().Policy.Value.Engine.Factors is not null);

    [Fact]
    public void What_multiplies_the_factors_out_says_so_where_that_is_too_large()
    {
        Problem problem = FactorBooks.Draw(Capacity.DenseAssets + 1, 2, Utility.Crra(3));
        void Refused(string named, Action act) =>
            Assert.Contains($"{named} multiplies model.factors out", Assert.Throws<InvalidProblemException>(act).Message);

        Refused("order 2", () => problem.CreateSolver(new() { Order = 2 }));
        Refused("shooting", () => problem.CreateSolver(new() { Method = SolveMethod.Shooting }));
        Refused("solver.accuracy", () => problem.CreateSolver(new() { Accuracy = 0.01 }));
        Refused("an audit", () => problem.CreateSolver().Audit(problem.State));
    }

    [Fact]
    public void An_index_with_almost_no_risk_of_its_own_is_solved_or_named()
    {
        static Problem WithIndex(int assets, double own)
        {
            Problem book = FactorBooks.Draw(assets, 3, Utility.Crra(3));
            var model = (SeparableModel)book.Model;
            var risk = new FactorModel(model.Factors!.Exposures, model.Factors.SpecificVariance.Select((variance, i) => i == 5 ? own : variance));
            return new(SeparableModel.FromFactors(model.Assets, risk), book.Utility, book.Horizon, book.State, book.Rate);
        }

        foreach (Problem problem in (Problem[])[WithIndex(70, 1e-8), WithIndex(70, 1e-10)])
        {
            Solution wanted = FactorBooks.InFull(problem).CreateSolver(new() { Tolerance = 1e-8 }).Solve(problem.State);
            Measure.Close(wanted.Holdings, problem.CreateSolver().Solve(problem.State).Holdings, 1e-6);
        }

        Problem tooWide = WithIndex(Capacity.DenseAssets + 1, 1e-10);
        Assert.Contains("specificVariance of 'A5'", Assert.Throws<InvalidProblemException>(() => tooWide.CreateSolver()).Message);
    }

    [Fact]
    public void Warm_solves_batches_and_two_threads_agree_with_cold_solves()
    {
        Problem problem = FactorBooks.Draw(130, 4, Utility.Crra(3));
        Solver solver = problem.CreateSolver();
        Solver tight = problem.CreateSolver(new() { Tolerance = 1e-9, Threads = 2 });
        Workspace warm = solver.CreateWorkspace();
        var random = new Random(1);
        double[] prices = problem.State.Prices.ToArray();
        double[] holdings = new double[prices.Length];
        for (int minute = 0; minute < 6; minute++)
        {
            prices = [.. prices.Select(price => price * (1 + (0.002 * (random.NextDouble() - 0.5))))];
            var state = new MarketState(minute * 1e-5, prices, 1e6);
            Solution wanted = tight.Solve(state);
            int steps = warm.Solve(state.Time, prices, state.Wealth, holdings).Steps;
            Measure.Close(wanted.Holdings, holdings, 1e-6);
            Assert.True(minute == 0 || steps < solver.Solve(state).Summary.Steps);

            double[] values = new double[4];
            warm.Read(SolutionPart.Values, values);
            Assert.Equal(wanted.S1!.Value, values[1], 1e-6 * (1 + Math.Abs(values[0]) + Math.Abs(values[1])));
            solver.SolveBatch([state.Time], prices, [state.Wealth], holdings, new SolveSummary[1]);
            Measure.Close(wanted.Holdings, holdings, 1e-6);
        }
    }
}
