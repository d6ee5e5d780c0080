namespace Semiclassical.Hpc.Research.Tests;

/// <summary>The first asset is halted from row 300, and reopens 40% lower on row 330. The backtest starts on row 252.</summary>
public class HaltTests
{
    private const int Halted = 300;
    private const int Reopens = 330;

    private static readonly Limits LongOnly = new() { MinWeight = 0.05, GrossLeverage = 1 };
    private static readonly BacktestPlan Plan = new(new FitOptions("exponential-ou") { MayLeaveOut = true, Limits = LongOnly }) { Rebalance = 1 };

    public enum Mark
    {
        Blank,
        NoVolume,
        Stale,
    }

    [Theory]
    [InlineData(Mark.Blank, Halted, 0)]
    [InlineData(Mark.Blank, Halted, 2)]
    [InlineData(Mark.NoVolume, Halted, 0)]
    [InlineData(Mark.Stale, Halted + 4, 0)]
    public void Every_account_holds_a_halted_asset_and_takes_its_fall(Mark mark, int known, int delay)
    {
        PriceSeries[] prices = Prices(mark, rows: 360);
        BacktestResult result = Backtest.Run(prices, Plan with { Delay = delay });
        foreach (StrategyResult account in result.Strategies)
        {
            double[] before = [.. On(account, Reopens - 1).Holdings];
            Assert.InRange(before[0], 1, double.MaxValue);
            Assert.All(Enumerable.Range(known, Reopens - known), row => Assert.Equal(On(account, known - 1).Holdings[0], On(account, row).Holdings[0]));

            double Gain(int asset) => before[asset] * (result.Market.Prices(Reopens)[asset] - Paths.Sample[asset].Prices[asset == 0 ? Halted - 1 : Reopens - 1]);
            AccountState reopened = On(account, Reopens);
            Assert.Equal(On(account, Reopens - 1).Wealth + Enumerable.Range(0, prices.Length).Sum(Gain) - reopened.Costs, reopened.Wealth, 1e-6);
        }

        Assert.Equal(0, result.Journal.FailedRefits + result.Journal.FailedSolves);
        Assert.Contains(result.Events, text => text.Contains("is halted"));
        Assert.Contains(result.Events, text => text.Contains("reopens, and falls 40%"));
    }

    [Theory]
    [InlineData(Reopens)]
    [InlineData(600)]
    public void The_rest_of_a_book_is_traded_within_what_a_halted_asset_leaves_of_the_limits(int reopens)
    {
        BacktestResult result = Backtest.Run(Prices(Mark.Blank, rows: reopens + 5, reopens), Plan with { Costs = new() });
        foreach (StrategyResult account in result.Strategies)
        {
            AccountState[] halted = [.. Enumerable.Range(Halted, reopens - Halted).Select(row => On(account, row))];
            Assert.All(halted, close => Assert.InRange(close.GrossExposure, 0.05, 1 + 1e-9));
            Assert.NotEqual(halted[0].Holdings[1], halted[^1].Holdings[1]);
        }

        Assert.Equal(1, On(result.Strategies[2], reopens - 1).GrossExposure, 1e-9);
    }

    [Fact]
    public void A_payout_must_be_of_an_asset()
    {
        var payouts = new AssetValues(new Dictionary<string, double> { ["tin"] = 0.5 }, others: 1);
        Assert.Contains("'tin'", Assert.Throws<InvalidProblemException>(() => Backtest.Run(Paths.Sample, Plan with { DelistingPayout = payouts })).Message);
    }

    [Fact]
    public void Neither_the_length_of_a_halt_nor_its_outcome_changes_what_came_before()
    {
        BacktestResult brief = Backtest.Run(Prices(Mark.Blank, rows: 360), Plan);
        BacktestResult lasting = Backtest.Run(Prices(Mark.Blank, rows: 360, reopens: 350, jump: 1.5), Plan);
        BacktestResult never = Backtest.Run([.. Paths.Sample.Select(series => series.Slice(..360))], Plan);
        static IEnumerable<double> Until(int row, BacktestResult result) => result.Strategies.SelectMany(
            account => account.History.Where(close => close.Row < row).SelectMany(close => close.Holdings.Append(close.Wealth)));
        Assert.Equal(Until(Reopens, brief), Until(Reopens, lasting));
        Assert.Equal(Until(Halted, brief), Until(Halted, never));
    }

    [Fact]
    public void A_halt_that_outlasts_half_a_window_is_held_outside_the_model()
    {
        BacktestResult result = Backtest.Run(Prices(Mark.Blank, rows: 620, reopens: 600), Plan with { Rebalance = 5 });
        Assert.Equal(0, result.Journal.FailedRefits + result.Journal.FailedSolves);
        Assert.All(result.Strategies, account => Assert.Equal(On(account, Halted - 1).Holdings[0], On(account, 599).Holdings[0]));
        Assert.All(result.Strategies, account => Assert.Equal(0, On(account, 600).Holdings[0]));
        Assert.Contains(result.Events, text => text.Contains("leaves the model"));
    }

    [Theory]
    [InlineData(Mark.Blank, 0.7)]
    [InlineData(Mark.NoVolume, 0)]
    public void An_asset_that_never_returns_pays_what_the_user_sets(Mark mark, double payout)
    {
        PriceSeries[] prices = Prices(mark, rows: 330, reopens: 330);
        BacktestPlan free = Plan with { Costs = new() };
        BacktestResult whole = Backtest.Run(prices, free);
        BacktestResult cut = Backtest.Run(prices, free with { DelistingPayout = payout });
        foreach ((StrategyResult one, StrategyResult other) in whole.Strategies.Zip(cut.Strategies))
        {
            double value = On(one, Halted - 1).Holdings[0] * prices[0].Prices[Halted - 1];
            Assert.Equal((1 - payout) * value, On(one, Halted).Wealth - On(other, Halted).Wealth, 1e-6);
            Assert.Equal(0, On(other, Halted).Holdings[0]);
        }

        Assert.Contains($"closed out at {100 * payout}% of its last price", Assert.Single(cut.Events));
    }

    [Fact]
    public void A_few_missing_rows_at_the_end_are_no_delisting()
    {
        BacktestResult result = Backtest.Run(Prices(Mark.Blank, rows: 303, reopens: 303), Plan with { DelistingPayout = 0 });
        Assert.All(result.Strategies, account => Assert.Equal(On(account, Halted - 1).Holdings[0], account.History[^1].Holdings[0]));
    }

    [Fact]
    public void A_price_that_moves_without_volume_is_not_halted()
    {
        PriceSeries index = Paths.Sample[0].Slice(..280);
        index.Prices[270] = index.Prices[269];
        Assert.Empty(Backtest.Run([index with { Volumes = index with { Prices = new double[280] } }], Plan).Events);
    }

    private static AccountState On(StrategyResult account, int row) => account.History[row - Plan.Window];

    private static PriceSeries[] Prices(Mark mark, int rows, int reopens = Reopens, double jump = 0.6)
    {
        PriceSeries[] all = [.. Paths.Sample.Select(series => series.Slice(..rows))];
        double[] path = all[0].Prices;
        double last = path[Halted - 1];
        double scale = reopens < rows ? jump * last / path[reopens] : 1;
        bool IsHalted(int row) => row >= Halted && row < reopens;
        PriceSeries still = all[0] with { Prices = [.. path.Select((price, row) => IsHalted(row) ? last : row < Halted ? price : scale * price)] };
        all[0] = mark switch
        {
            Mark.Blank => still.On([.. still.Dates.Where((_, row) => !IsHalted(row))]),
            Mark.NoVolume => still with { Volumes = still with { Prices = [.. path.Select((_, row) => IsHalted(row) ? 0.0 : 1000)] } },
            _ => still,
        };
        return all;
    }
}
