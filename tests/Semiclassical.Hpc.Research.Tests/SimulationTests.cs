using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Research.Tests;

public class SimulationTests
{
    [Fact]
    public void The_order_1_policy_earns_the_predicted_value_and_beats_the_myopic_one()
    {
        PolicyResult first = new Simulation(Cases.Load("cir-2"), paths: 3200, steps: 200, seed: 1).Policies[2];
        Assert.InRange(Cases.Expected("cir-2").GetProperty("certaintyEquivalent").GetDouble(), first.CertaintyEquivalent.Low, first.CertaintyEquivalent.High);
        Assert.InRange(first.CertaintyEquivalent.High / first.CertaintyEquivalent.Low, 1, 1.1);
        Assert.InRange(first.Advantage.Low, 0.05 * first.CertaintyEquivalent.Value, first.Advantage.Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_capped_merton_investor_earns_the_closed_form(double gamma)
    {
        // A constant weight w gives a certainty equivalent of exp(r + w (μ − r) − γ w²σ²/2) a year.
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.12, 0.2))]);
        var problem = new Problem(model, Utility.Crra(gamma), 2, new MarketState(0, [50], 100), rate: 0.02) { Limits = new() { MaxWeight = 0.5 } };
        PolicyResult result = new Simulation(problem, paths: 64_000, steps: 4, seed: 1).Policies[2];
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
        var simulation = new Simulation(problem, paths: 1280, steps: 252, seed: 1);
        Assert.Equal(2, new Simulation(problem, paths: 32, steps: 504, seed: 1).StepsPerDecision);
        Assert.InRange(simulation.Policies[2].CertaintyEquivalent.High, 0, 100);
        Assert.InRange(simulation.Policies[3].MeanCosts, 1, simulation.Policies[2].MeanCosts / 4);

        // Keeping an account in units and cash, on 8,000 other daily paths, gave a growth of 14.85% with a standard error of 0.15%.
        Interval earned = simulation.Policies[3].CertaintyEquivalent;
        Assert.InRange(100 * Math.Exp(0.1485), earned.Low * Math.Exp(-0.003), earned.High * Math.Exp(0.003));
    }

    [Fact]
    public void A_seed_repeats_exactly()
    {
        double[] Wealths(long seed) => new Simulation(Cases.Load("mixed-6"), 64, 20, seed).Policies[2].SortedWealths;
        Assert.Equal(Wealths(3), Wealths(3));
        Assert.NotEqual(Wealths(3), Wealths(4));
    }
}
