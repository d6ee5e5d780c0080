using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Research.Tests;

public class SimulationTests
{
    [Fact]
    public void The_order_1_policy_earns_the_predicted_value_and_beats_the_myopic_one()
    {
        PolicyResult first = Simulation.Run(Cases.Load("cir-2"), new() { Paths = 3200, Steps = 200 }).Policies[2];
        Assert.InRange(Cases.Expected("cir-2").GetProperty("certaintyEquivalent").GetDouble(), first.CertaintyEquivalent.Low, first.CertaintyEquivalent.High);
        Assert.InRange(first.CertaintyEquivalent.High / first.CertaintyEquivalent.Low, 1, 1.1);
        Assert.InRange(first.Advantage.Low, 0.05 * first.CertaintyEquivalent.Value, first.Advantage.Value);
    }

    [Fact]
    public void With_a_signal_the_dynamic_policy_earns_the_closed_forms_value()
    {
        var problem = Problem.Load(Path.Combine(AppContext.BaseDirectory, "signal.json"));
        var simulation = Simulation.Run(problem, new() { Paths = 32_000 });
        PolicyResult dynamic = simulation.Policies[2];
        Assert.InRange(simulation.Predicted!.Value, dynamic.CertaintyEquivalent.Low, dynamic.CertaintyEquivalent.High);
        Assert.InRange(dynamic.CertaintyEquivalent.High / dynamic.CertaintyEquivalent.Low, 1, 1.006);
        Assert.True(dynamic.Advantage.Low > 0);
        Assert.All(simulation.ToString().Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    // A log investor who trades freely grows at half the squared Sharpe ratio, and the forecast's mean square stays at its size's.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_decaying_forecast_is_true_on_the_paths_and_earns_its_closed_form(bool hasFactors)
    {
        Asset[] assets = [new("A", PriceProcess.Lognormal(0, 0.2))];
        SeparableModel model = hasFactors ? SeparableModel.FromFactors(assets, new(new[,] { { 0.1 } }, [0.03])) : new(assets);
        var problem = new Problem(model, Utility.Log, 1, new MarketState(0, [50], 100)) { Forecasts = [new("news", 0.1, halfLife: 0.1, size: 0.1)] };
        Interval worth = Simulation.Run(problem, new() { Paths = 8000, Steps = 20 }).Policies[3].CertaintyEquivalent;
        Assert.Equal(100 * Math.Exp(0.5 * 0.5 / 2), worth.Value, worth.High - worth.Low);
        Assert.InRange(worth.High - worth.Low, 1, 3);
    }

    [Fact]
    public void Every_policy_pays_impact_and_a_book_that_holds_its_benchmark_gains_nothing_on_it()
    {
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.04, 0.2))]);
        var state = new MarketState(0, [50], 1e6) { Holdings = [10_000], Frozen = ["A"] };
        var problem = new Problem(model, Utility.Log, 1.0 / 252, state) { Costs = new() { Volume = 2e6, Interval = 1.0 / 252 }, Benchmark = 0.5 };
        var simulation = Simulation.Run(problem, new() { Paths = 32, Steps = 1 });
        Assert.Equal(0.2 / Math.Sqrt(252) * Math.Pow(5e5, 1.5) / Math.Sqrt(2e6), simulation.Policies[0].MeanCosts, 1e-6);
        Assert.Equal(1e6, simulation.Policies[3].CertaintyEquivalent.Value, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_capped_merton_investor_earns_the_closed_form(double gamma)
    {
        // A constant weight w gives a certainty equivalent of exp(r + w (μ − r) − γ w²σ²/2) a year.
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.12, 0.2))]);
        var problem = new Problem(model, Utility.Crra(gamma), 2, new MarketState(0, [50], 100), rate: 0.02) { Limits = new() { MaxWeight = 0.5 } };
        PolicyResult result = Simulation.Run(problem, new() { Paths = 64_000, Steps = 4 }).Policies[2];
        double width = result.CertaintyEquivalent.High - result.CertaintyEquivalent.Low;
        Assert.Equal(100 * Math.Exp(2 * (0.02 + 0.05 - (gamma * 0.005))), result.CertaintyEquivalent.Value, width);
        Assert.InRange(width, 0.2, 0.3);
        Assert.Equal(new Interval(0, 0, 0), result.Advantage);
    }

    [Fact]
    public void Every_policy_pays_the_costs_and_only_the_trading_one_keeps_a_profit()
    {
        var model = new SeparableModel([new("A", PriceProcess.ExponentialOu(speed: 20, level: 1, volatility: 0.1))]);
        var problem = new Problem(model, Utility.Crra(5), 1, new MarketState(0, [1], 100))
        {
            Limits = new() { MinWeight = -2, MaxWeight = 2 },
            Costs = new() { Proportional = 0.01, Interval = 1.0 / 252 },
        };
        var simulation = Simulation.Run(problem, new() { Paths = 1280, Steps = 252 });
        Assert.Equal(2, new Simulator(problem, new() { Paths = 32, Steps = 504 }).StepsPerDecision);
        Assert.InRange(simulation.Policies[2].CertaintyEquivalent.High, 0, 100);
        Assert.InRange(simulation.Policies[3].MeanCosts, 1, simulation.Policies[2].MeanCosts / 4);

        // Keeping an account in units and cash, on 8,000 other daily paths, gave a growth of 15.46% with a standard error of 0.07%.
        Interval earned = simulation.Policies[3].CertaintyEquivalent;
        Assert.InRange(100 * Math.Exp(0.1546), earned.Low * Math.Exp(-0.003), earned.High * Math.Exp(0.003));
    }

    [Fact]
    public void A_seed_repeats_exactly()
    {
        IReadOnlyList<double> Wealths(long seed) =>
            Simulation.Run(Cases.Load("mixed-6"), new() { Paths = 64, Steps = 20, Seed = seed }).Policies[2].FinalWealths;
        Assert.Equal(Wealths(3), Wealths(3));
        Assert.NotEqual(Wealths(3), Wealths(4));
    }
}
