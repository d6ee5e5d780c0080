using System.Text;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>The problem's own prices are gas 28.5, power 84 and coal 109.</summary>
public class FreshPriceTests
{
    private static readonly Problem Example = Problem.Load(Tables.PathOf("trading.json"));

    [Theory]
    [InlineData("prices_cost_and_last")]
    [InlineData("held_fidelity")]
    [InlineData("held_schwab")]
    [InlineData("held_vanguard")]
    [InlineData("held_ibkr_statement")]
    [InlineData("held_degiro")]
    [InlineData("held_futures_multiplier")]
    public void An_export_gives_its_last_prices_and_not_what_was_paid(string file)
    {
        StateReading reading = Read(File.ReadAllText(Tables.PathOf($"holdings/{file}.csv")));
        Assert.Equal([28.5, 84, 109], reading.Problem.State.Prices.ToArray());
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void A_bid_and_an_ask_give_their_mean_and_an_option_names_any_other_column()
    {
        const string Quotes = "symbol,bid,ask,theo\ngas,28,29,30\npower,83,85,86\ncoal,108,110,111";
        Assert.Equal([28.5, 84, 109], Read(Quotes).Problem.State.Prices.ToArray());
        Assert.Equal([30, 86, 111], Read(Quotes, new() { PriceColumn = "theo" }).Problem.State.Prices.ToArray());
    }

    [Theory]
    [InlineData("prices_after_split", "'power' has gone from 84 to 42")]
    [InlineData("prices_in_pence", "'power' has gone from 84 to 8400")]
    public void A_price_that_the_model_all_but_rules_out_is_named(string file, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(File.ReadAllText(Tables.PathOf($"holdings/{file}.csv"))).Warnings));

    [Fact]
    public void A_bad_month_is_no_surprise() => Assert.Empty(Read("gas,22\npower,66\ncoal,130").Warnings);

    [Theory]
    [InlineData("gas,29\ncoal,110", 84)]
    [InlineData("asset,price\ngas,29\npower,\ncoal,110", 84)]
    [InlineData("asset,price\ngas,29\npower,NaN\ncoal,110", 84)]
    [InlineData("gas,power,coal\n29,,110", 84)]
    [InlineData("date,gas,coal\n2024-01-16,28,109\n2024-01-17,29,110", 84)]
    [InlineData("date,gas,power,coal\n2024-01-16,28,85,109\n2024-01-17,29,,110", 85)]
    [InlineData("date,symbol,close\n2024-01-16,power,85\n2024-01-17,gas,29\n2024-01-17,coal,110", 85)]
    public void A_missing_price_freezes_its_asset_at_the_last_known_one(string text, double power)
    {
        StateReading reading = Read(text);
        Assert.Equal([29, power, 110], reading.Problem.State.Prices.ToArray());
        Assert.Equal(["power"], reading.Problem.State.Frozen);
        Assert.Equal(Example.State.Holdings, reading.Problem.State.Holdings);
        Assert.Contains($"no price of 'power', so it is frozen at its last known one, {power}", Assert.Single(reading.Warnings));
        Assert.Contains("'power'", Assert.Throws<InvalidProblemException>(() => Read(text, freezeMissing: false)).Message);
    }

    [Theory]
    [InlineData("oil,70\ntin,12", "no price of 'gas', 'power', 'coal'")]
    [InlineData("asset,price\ngas,29\npower,eighty", "line 3: the price of 'power'")]
    [InlineData("asset,avg cost\ngas,29", "no column holds prices")]
    public void A_file_that_is_wrong_freezes_nothing(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidProblemException>(() => Read(text)).Message);

    private static StateReading Read(string text, StateFileOptions? options = null, bool freezeMissing = true) =>
        StateFile.UpdatePrices(Example, new MemoryStream(Encoding.UTF8.GetBytes(text)), "prices", freezeMissing, options);
}
