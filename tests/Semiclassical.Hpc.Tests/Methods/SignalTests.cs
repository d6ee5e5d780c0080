using System.Text.Json;

namespace Semiclassical.Hpc.Tests;

public class SignalTests
{
    private const double Rate = 0.02;

    // Kim and Omberg's market: dX/X = (r + Y) dt + σ dB, and dY = speed (level − Y) dt + ν dB′.
    private const double Sigma = 0.2;
    private const double Speed = 0.6;
    private const double Level = 0.04;
    private const double Nu = 0.03;

    public static TheoryData<double, double, string> Investors()
    {
        var data = new TheoryData<double, double, string>();
        foreach (string method in (string[])["closed-form", "sweep", "shooting", "general"])
        {
            // γ = 0 stands for CARA. With a correlation of −1 the signal has no noise of its own.
            data.Add(4, -0.7, method);
            data.Add(0.7, 0.3, method);
            data.Add(1, -0.7, method);
            data.Add(0, -0.7, method);
            data.Add(4, -1, method);
            data.Add(0.7, -1, method);
            data.Add(0, -1, method);
        }

        return data;
    }

    [Theory]
    [InlineData("kim-omberg", SolveMethod.ClosedForm, 0)]
    [InlineData("linear-signals-5", SolveMethod.ClosedForm, 2)]
    [InlineData("log-linear-signals-5", SolveMethod.ClosedForm, 0)]
    [InlineData("log-linear-signals-5", SolveMethod.ClosedForm, 2)]
    [InlineData("kim-omberg", SolveMethod.Sweep, 1)]
    [InlineData("linear-signals-5", SolveMethod.Sweep, 1)]
    [InlineData("log-linear-signals-5", SolveMethod.Sweep, 0)]
    [InlineData("log-linear-signals-5", SolveMethod.Sweep, 2)]
    [InlineData("heston", SolveMethod.Shooting, 1)]
    [InlineData("linear-signals-5", SolveMethod.Shooting, 1)]
    [InlineData("log-linear-signals-5", SolveMethod.Shooting, 1)]
    public void Every_method_matches_the_cases(string name, SolveMethod method, int order) =>
        CaseTests.Check(name, new SolverOptions { Method = method, Order = order });

    [Theory]
    [MemberData(nameof(Investors))]
    public void Every_method_matches_Kim_and_Omberg(double gamma, double correlation, string method)
    {
        const double Horizon = 3;
        const double Premium = -0.05;
        Utility utility = gamma == 0 ? Utility.Cara(0.5) : Utility.Crra(gamma);
        var options = new SolverOptions { Method = method == "general" ? SolveMethod.Auto : Spelling.Parse<SolveMethod>(method, "method") };
        MarketModel model = KimOmberg(correlation, asGeneral: method == "general").WithYields([0, 0.03]);
        Solution solution = new Solver(model, utility, Horizon, Rate, options).Solve(new MarketState(0, [Premium, 50], 1));
        Assert.True(solution.Summary.Status == SolveStatus.Converged, solution.Summary.Reason);

        double kappa = gamma == 0 ? -1 : (1 - gamma) / gamma;
        (double value, double slope) = KimOmbergValue(kappa, correlation, Horizon, Premium);
        double growth = Math.Exp(Rate * Horizon);
        double riskTolerance = gamma == 0 ? 1 / (0.5 * growth) : 1 / gamma;
        double weight = riskTolerance * ((Premium / Sigma) + (kappa * correlation * Nu * slope)) / Sigma;
        double equivalent = gamma == 0 ? growth + (value / 0.5) : growth * Math.Exp(value / gamma);
        Measure.Close([0, weight], solution.Weights, 1e-6);
        Assert.Equal(equivalent, solution.CertaintyEquivalent!.Value, 3e-6);
        Assert.Equal([0.0, 0.0, 0.0], [solution.Holdings[0], solution.MyopicHoldings[0], solution.Weights[0]]);
    }

    [Theory]
    [InlineData(-0.5, 300)]
    [InlineData(0.9, 0.002)]
    public void The_closed_form_holds_its_tolerance_at_extreme_horizons(double correlation, double horizon)
    {
        var solver = new Solver(KimOmberg(correlation).WithYields([0, 0.03]), Utility.Crra(4), horizon, Rate, new() { Tolerance = 1e-10 });
        Solution solution = solver.Solve(new MarketState(0, [0.1, 50], 1));
        double value = -0.75 * KimOmbergValue(-0.75, correlation, horizon, 0.1).Value;
        Assert.Equal(value, solution.S0!.Value + solution.S1!.Value, 1e-10 * (1 + Math.Abs(value)));
    }

    [Theory]
    [InlineData(SolveMethod.ClosedForm, 0.5)]
    [InlineData(SolveMethod.ClosedForm, 1)]
    [InlineData(SolveMethod.Sweep, 0.5)]
    [InlineData(SolveMethod.Sweep, 1)]
    public void Past_Kim_and_Ombergs_critical_horizon_utility_is_unbounded(SolveMethod method, double correlation)
    {
        // P′ = c + 2bP + aP² has no real root, so P is a tangent.
        const double Kappa = 4;
        double a = Kappa * Nu * Nu * (1 + (Kappa * correlation * correlation));
        double b = (Kappa * correlation * Nu / Sigma) - Speed;
        double frequency = Math.Sqrt((a / (Sigma * Sigma)) - (b * b));
        double critical = ((Math.PI / 2) - Math.Atan(b / frequency)) / frequency;

        // With no cash rate, dX = Y dt + σ dB has the same value.
        var logarithmic = (LinearModel)KimOmberg(correlation);
        var model = LinearModel.InPrices(["Y", "X"], [Speed * Level, 0], logarithmic.ReversionMatrix, logarithmic.CovarianceMatrix, ["Y"]);
        Solution Solve(double share) =>
            new Solver(model, Utility.Crra(0.2), share * critical, options: new() { Method = method }).Solve(new MarketState(0, [0.01, 50], 1));

        Assert.Equal(SolveStatus.Unbounded, Solve(1.1).Summary.Status);
        Solution near = Solve(0.9);
        double value = Kappa * KimOmbergValue(Kappa, correlation, 0.9 * critical, 0.01).Value;
        Assert.Equal(value, near.S0!.Value + near.S1!.Value, 1e-6 * (1 + value));
    }

    [Theory]
    [InlineData(0.6, SolveMethod.Sweep)]
    [InlineData(8, SolveMethod.Sweep)]
    [InlineData(8, SolveMethod.Shooting)]
    public void Order_0_is_exact_for_Heston(double gamma, SolveMethod method)
    {
        // The case's model: a premium of 2v, a speed of 3, a volatility of 0.4 √v and a correlation of −0.7.
        Problem problem = Cases.Load("heston");
        double kappa = (1 - gamma) / gamma;
        double pull = 3 + (kappa * 0.7 * 0.4 * 2);
        double root = Math.Sqrt((pull * pull) - (0.16 * (1 + (kappa * 0.49)) * kappa * 4));
        double grown = Math.Exp(root * problem.Horizon) - 1;
        double slope = kappa * 4 * grown / (((root + pull) * grown) + (2 * root));

        var options = new SolverOptions { Order = 0, Method = method };
        Solution solution = new Solver(problem.Model, Utility.Crra(gamma), problem.Horizon, problem.Rate, options).Solve(problem.State);
        Measure.Close([(2 - (0.7 * 0.4 * slope)) / gamma, 0], solution.Weights, 1e-6);
    }

    [Fact]
    public void A_signal_that_moves_the_correlation_agrees_with_the_full_equation()
    {
        var model = GeneralModel.FromFormulas(
            ["stock", "y"],
            ["stock * 0.2 * (0.5 + y + 0.1 * y^2)", "-1.5 * y"],
            [["0.2 * stock", "0"], ["0.6 * sin(0.3 * y - 0.6)", "0.6 * cos(0.3 * y - 0.6)"]],
            signals: ["y"]);
        Solution solution = new Solver(model, Utility.Crra(3), 0.8, options: new() { Order = 2 }).Solve(new MarketState(0, [10, 0.4], 1));
        double[] coarse = OneSignalEquation(100);
        double[] exact = [.. OneSignalEquation(200).Zip(coarse, (fine, rough) => fine + ((fine - rough) / 3))];
        double first = solution.S0!.Value + solution.S1!.Value;

        // Each order must remove most of what the one before leaves.
        Assert.InRange(Math.Abs(first - exact[0]), 0, 0.05 * Math.Abs(solution.S1.Value));
        Assert.InRange(Math.Abs(first + solution.S2!.Value - exact[0]), 0, 0.05 * Math.Abs(solution.S2.Value));
        Assert.InRange(Math.Abs(solution.GradS0[1] + solution.GradS1[1] - exact[1]), 0, 0.05 * Math.Abs(solution.GradS1[1]));
    }

    [Fact]
    public void Time_itself_can_be_a_signal()
    {
        // Nothing is uncertain but the price, so there is no hedge, and S is κ/2 times the integral of the squared Sharpe ratio.
        var model = GeneralModel.FromFormulas(["gas", "t"], ["0.1 * gas * cos(3 * t)", "1"], [["0.2 * gas"], ["0"]], signals: ["t"]);
        Solution solution = new Solver(model, Utility.Crra(2), horizon: 1).Solve(new MarketState(0, [30, 0], 1));
        Measure.Close([0.1 / (2 * 0.04), 0], solution.Weights, 1e-6);
        Assert.Equal(-0.25 * 0.25 * (0.5 + (Math.Sin(6) / 12)), solution.S0!.Value + solution.S1!.Value, 1e-6);

        // The same with a linear model, in which the cosine and the sine turn each other.
        double[,] reversion = { { 0, -0.1, 0 }, { 0, 0, 3 }, { 0, -3, 0 } };
        double[,] covariance = { { 0.04, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 } };
        var turning = LinearModel.InLogPrices(["gas", "cos", "sin"], [0, 0, 0], reversion, covariance, ["cos", "sin"]);
        Solution exact = new Solver(turning, Utility.Crra(0.5), horizon: 1).Solve(new MarketState(0, [30, 1, 0], 1));
        Assert.Equal(0.5 * 0.25 * (0.5 + (Math.Sin(6) / 12)), exact.S0!.Value + exact.S1!.Value, 1e-10);
    }

    [Fact]
    public void The_gradients_are_those_of_the_values()
    {
        const double Bump = 1e-4;
        foreach (Problem problem in RandomGeneralProblem.Many(12).Where(problem => problem.Model.Signals.Length > 0))
        {
            Solver solver = problem.CreateSolver(new() { Tolerance = 1e-10 });
            Solution solution = solver.Solve(problem.State);
            int signal = problem.Model.Signals[0];
            Solution Moved(double move) =>
                solver.Solve(new MarketState(0, [.. problem.State.Prices.ToArray().Select((x, i) => i == signal ? x + move : x)], 1));

            Solution up = Moved(Bump);
            Solution down = Moved(-Bump);
            Assert.Equal((up.S0!.Value - down.S0!.Value) / (2 * Bump), solution.GradS0[signal], 1e-5);
            Assert.Equal((up.S1!.Value - down.S1!.Value) / (2 * Bump), solution.GradS1[signal], 1e-5);
        }
    }

    [Theory]
    [InlineData("linear-signals-5", SolveMethod.ClosedForm)]
    [InlineData("log-linear-signals-5", SolveMethod.ClosedForm)]
    [InlineData("log-linear-signals-5", SolveMethod.Sweep)]
    public void The_gradients_rate_and_the_frames_hedge_give_later_holdings(string name, SolveMethod method)
    {
        const double Later = 1e-4;
        Problem problem = Cases.Load(name);
        var expander = new Expander(new ValueFunction(problem.Investment, new() { Method = method, Tolerance = 1e-10 }));
        var arena = new Arena();
        Row rate = arena.Row(problem.Model.Count);
        expander.Expand(0, problem.State.Prices, default);
        expander.Expansion.GradientRate.CopyTo(rate);
        expander.Value.Frame.ToHedge(rate);

        double[] HedgeAt(double time)
        {
            expander.Expand(time, problem.State.Prices, default);
            return expander.Hedge().ToArray();
        }

        Measure.Close(HedgeAt(Later).Zip(HedgeAt(-Later), (after, before) => (after - before) / (2 * Later)), rate.ToArray(), 1e-4);
        GC.KeepAlive(arena);
    }

    [Theory]
    [InlineData("kim-omberg", "\"traded\": false", "\"traded\": 0", "model.assets[1].traded must be true or false")]
    [InlineData("kim-omberg", "\"traded\": false", "\"traded\": false, \"yield\": 0.1", "model.assets[1].yield: 'premium' is not traded")]
    [InlineData("kim-omberg", "\"stock\"", "\"stock\", \"traded\": false", "traded is false for every asset")]
    [InlineData("kim-omberg", "-0.0012920885164736141", "-0.002", "the row of 'premium' contradicts")]
    [InlineData("kim-omberg", "8.45435298800573e-05", "0", "the row of 'premium' contradicts")]
    [InlineData("heston", "\"stock\"}", "\"stock\", \"traded\": false}", "traded is false for every asset")]
    [InlineData("cir-2", "\"A002\"", "\"A002\", \"traded\": false", "asset 'A002': model.assets[1].traded: a separable model has no signals")]
    public void Bad_signals_are_named(string name, string good, string bad, string message)
    {
        string text = File.ReadAllText(Cases.PathOf(name)).Replace(good, bad);
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => Problem.Parse(text)).Message);
    }

    [Fact]
    public void Only_traded_prices_must_be_positive_and_signals_must_be_assets()
    {
        var solver = new Solver(KimOmberg(0.5), Utility.Log, 1);
        Assert.Contains("'stock'", solver.Solve(new MarketState(0, [-1, -1], 1)).Summary.Reason);
        var refusal = Assert.Throws<InvalidProblemException>(() => GeneralModel.FromFormulas(["A"], ["0"], [["1"]], signals: ["B"]));
        Assert.Contains("no asset 'B'", refusal.Message);
    }

    [Fact]
    public void The_characteristic_and_the_flow_agree_on_the_gradient()
    {
        Problem problem = Cases.Load("log-linear-signals-5");
        Solver solver = problem.CreateSolver(new() { Tolerance = 1e-9 });
        PhasePoint point = solver.Flow(0, [.. solver.InverseFlow(problem.State)!])!;
        JsonElement expected = Cases.Expected("log-linear-signals-5");
        Measure.Close(problem.State.Prices.ToArray(), point.Prices, 1e-7);
        Measure.Close(Measure.Flat(expected.GetProperty("gradS0")), point.Momenta, 1e-6);
    }

    // The signal comes first, and the stock's drift leaves room for a yield of 3%.
    private static MarketModel KimOmberg(double correlation, bool asGeneral = false)
    {
        string[] names = ["premium", "stock"];
        if (asGeneral)
        {
            static string Text(FormattableString formula) => FormattableString.Invariant(formula);
            string[] drift = [Text($"{Speed} * ({Level} - premium)"), Text($"stock * ({Rate} - 0.03 + premium)")];
            string[] signalNoise = [Text($"{Nu} * {correlation}"), Text($"{Nu} * sqrt(1 - ({correlation})^2)")];
            return GeneralModel.FromFormulas(names, drift, [signalNoise, [Text($"{Sigma} * stock"), "0"]], ["premium"]);
        }

        double cross = correlation * Sigma * Nu;
        double[,] covariance = { { Nu * Nu, cross }, { cross, Sigma * Sigma } };
        return LinearModel.InLogPrices(names, [Speed * Level, Rate - 0.03], new[,] { { Speed, 0 }, { -1, 0 } }, covariance, ["premium"]);
    }

    // S/κ = A + B y + P y²/2 and its slope, from Kim and Omberg's three equations by Runge and Kutta's rule.
    private static (double Value, double Slope) KimOmbergValue(double kappa, double correlation, double horizon, double premium)
    {
        const int Steps = 40_000;
        double mass = kappa * Nu * Nu * (1 + (kappa * correlation * correlation));
        double pull = (kappa * correlation * Nu / Sigma) - Speed;
        double[] Rates(double[] terms)
        {
            double b = terms[1];
            double p = terms[2];
            double rateOfA = (Speed * Level * b) + (mass * b * b / 2) + (Nu * Nu * p / 2);
            return [rateOfA, (Speed * Level * p) + ((pull + (mass * p)) * b), (1 / (Sigma * Sigma)) + (2 * pull * p) + (mass * p * p)];
        }

        var start = MathNet.Numerics.LinearAlgebra.CreateVector.Dense<double>(3);
        var end = MathNet.Numerics.OdeSolvers.RungeKutta.FourthOrder(
            start, 0, horizon, Steps, (_, terms) => MathNet.Numerics.LinearAlgebra.CreateVector.Dense(Rates([.. terms])))[^1];
        return (end[0] + (end[1] * premium) + (end[2] * premium * premium / 2), end[1] + (end[2] * premium));
    }

    // S and its slope at y = 0.4 for the model whose signal moves the correlation, by central differences and Euler steps.
    private static double[] OneSignalEquation(int cells)
    {
        const double Kappa = -2.0 / 3;
        double spacing = 8.0 / cells;
        int steps = cells * cells / 16;
        int middle = cells / 2;
        double[] s = new double[cells + 1];
        for (int step = 0; step < steps; step++)
        {
            double[] next = new double[cells + 1];
            for (int i = 1; i < cells; i++)
            {
                double y = 0.4 + ((i - middle) * spacing);
                double slope = (s[i + 1] - s[i - 1]) / (2 * spacing);
                double bend = (s[i + 1] - (2 * s[i]) + s[i - 1]) / (spacing * spacing);
                double sharpe = 0.5 + y + (0.1 * y * y) + (0.6 * Math.Sin((0.3 * y) - 0.6) * slope);
                next[i] = s[i] + (0.8 / steps * ((Kappa / 2 * sharpe * sharpe) - (1.5 * y * slope) + (0.18 * (bend + (slope * slope)))));
            }

            // The edges continue the interior as parabolas.
            next[0] = (3 * (next[1] - next[2])) + next[3];
            next[cells] = (3 * (next[cells - 1] - next[cells - 2])) + next[cells - 3];
            s = next;
        }

        return [s[middle], (s[middle + 1] - s[middle - 1]) / (2 * spacing)];
    }
}
