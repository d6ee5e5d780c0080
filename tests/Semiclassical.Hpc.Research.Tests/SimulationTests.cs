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
    public void A_seed_repeats_exactly()
    {
        double[] Wealths(long seed) => new Simulation(Cases.Load("mixed-6"), 64, 20, seed).Policies[2].SortedWealths;
        Assert.Equal(Wealths(3), Wealths(3));
        Assert.NotEqual(Wealths(3), Wealths(4));
    }
}
