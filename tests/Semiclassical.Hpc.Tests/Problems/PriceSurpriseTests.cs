namespace Semiclassical.Hpc.Tests;

public class PriceSurpriseTests
{
    private static readonly double Month = Math.Sqrt(1.0 / 12);

    // Each starts at 100, with the price that lies so many of a month's standard deviations above it.
    private static readonly Dictionary<string, (MarketModel Model, Func<double, double> Moved)> Laws = new()
    {
        ["lognormal"] = (One(PriceProcess.Lognormal(0, 0.2)), deviations => 100 * Math.Exp(0.2 * Month * deviations)),
        ["square root"] = (One(PriceProcess.Cev(0, 2, 0.5)), deviations => Math.Pow(10 + (Month * deviations), 2)),
        ["fast reversion"] = (One(PriceProcess.OrnsteinUhlenbeck(200, 100, 20)), deviations => 100 + deviations),
        ["log-linear"] = (LinearModel.InLogPrices(["A"], [0], new double[1, 1], new[,] { { 0.04 } }), deviations => 100 * Math.Exp(0.2 * Month * deviations)),
        ["general"] = (GeneralModel.FromFormulas(["A"], ["0"], [["0.12 * A", "0.16 * A"]]), deviations => 100 * Math.Exp(0.2 * Month * deviations)),
    };

    public static TheoryData<string> Names => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_move_is_named_from_six_standard_deviations(string law)
    {
        (MarketModel model, Func<double, double> moved) = Laws[law];
        foreach (int sign in (int[])[1, -1])
        {
            Assert.Empty(Check(model, moved(sign * 5.9)));
            Assert.Contains("'A' has gone from 100", Assert.Single(Check(model, moved(sign * 6.1))));
        }
    }

    [Fact]
    public void A_volatile_price_is_named_sooner_if_it_halves_unless_years_have_passed()
    {
        MarketModel model = One(PriceProcess.Lognormal(0, 0.6));
        Assert.Contains("4 standard deviations", Assert.Single(Check(model, 50)));
        Assert.Empty(Check(model, 50, time: 2));
    }

    [Fact]
    public void A_price_on_its_way_to_its_level_is_no_surprise() => Assert.Empty(Check(One(PriceProcess.OrnsteinUhlenbeck(200, 20, 20)), 21));

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-5)]
    public void A_price_that_a_solve_refuses_is_left_to_it(double price) => Assert.Empty(Check(Laws["lognormal"].Model, price));

    private static SeparableModel One(PriceProcess process) => new([new("A", process)]);

    private static IReadOnlyList<string> Check(MarketModel model, double price, double time = 0) =>
        new Problem(model, Utility.Crra(3), horizon: 5, new MarketState(0, [100], 1)).CheckPrices(new(time, [price], 1));
}
