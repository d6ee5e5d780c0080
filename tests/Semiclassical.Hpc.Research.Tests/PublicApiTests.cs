using System.Globalization;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Research.Tests;

public sealed class PublicApiTests : IDisposable
{
    private const int Rows = 400;

    private static readonly string[][] Table =
        [.. File.ReadLines(Cases.SimulatedPrices).Skip(1).Take(Rows + 1).Select(line => line.Split(','))];

    private readonly string path = Path.GetTempFileName();
    private readonly string[] names = Table[0][1..];
    private readonly DateTime[] dates = [.. Table[1..].Select(row => DateTime.Parse(row[0], CultureInfo.InvariantCulture))];
    private readonly double[] prices = [.. Table[1..].SelectMany(row => row[1..]).Select(Number)];

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("cir")]
    [InlineData("log-linear")]
    public void Prices_in_memory_give_the_fit_of_the_same_file(string model)
    {
        prices[At(row: 100, asset: 1)] = double.NaN;
        var reading = new ReadOptions { Assets = [names[2], names[1]], From = DateOnly.FromDateTime(dates[10]) };
        var options = new FitOptions(model) { Gamma = 3, Rate = 0.02, Limits = new() { GrossLeverage = 2 } };
        FitResult fromFile = PriceHistory.Load([Save()], reading).Fit(options);
        FitResult fromMemory = PriceHistory.FromMatrix(names, dates, prices, reading).Fit(options);

        Assert.Equal(fromFile.Problem.ToJson(), fromMemory.Problem.ToJson());
        Assert.Equal(fromFile.ToJson(), fromMemory.ToJson());
        Assert.Equal([prices[At(Rows - 1, 2)], prices[At(Rows - 1, 1)]], fromMemory.Problem.State.Prices.ToArray());
        Assert.Equal((3, 0.02, 2), (fromMemory.Problem.Utility.Gamma, fromMemory.Problem.Rate, fromMemory.Problem.Limits!.GrossLeverage));
    }

    [Fact]
    public void The_order_of_the_rows_and_the_hour_of_a_daily_close_change_nothing()
    {
        DateTime[] backward = [.. Enumerable.Reverse(dates).Select(date => DateTime.SpecifyKind(date.AddHours(16), DateTimeKind.Local))];
        double[] reversed = [.. prices.Chunk(names.Length).Reverse().SelectMany(row => row)];
        Assert.Equal(History().Fit(new("cir")).ToJson(), PriceHistory.FromMatrix(names, backward, reversed).Fit(new("cir")).ToJson());
    }

    [Fact]
    public void A_backtests_series_explain_its_wealth_and_agree_with_the_file()
    {
        var fit = new FitOptions("exponential-ou") { Wealth = 1000 };
        double done = 0;
        BacktestResult result = History().Backtest(fit, new() { Window = 300, Progress = share => done = share });
        Assert.Equal(PriceHistory.Load([Save()]).Backtest(fit, new() { Window = 300 }).ToCsv(), result.ToCsv());
        Assert.InRange(done, 0.9, 1);
        Assert.Null(result.Reason);
        Assert.Equal(dates[^result.Dates.Count..], result.Dates);

        // With no interest, wealth changes by the gains on yesterday's holdings less today's costs.
        foreach (StrategyResult strategy in result.Strategies)
        {
            AccountState before = strategy.History[^2];
            AccountState after = strategy.History[^1];
            double gain = before.Holdings.Select((units, asset) => units * (prices[At(Rows - 1, asset)] - prices[At(Rows - 2, asset)])).Sum();
            Assert.Equal(before.Wealth + gain - after.Costs, strategy.FinalWealth, 1e-9);
        }

        Assert.Equal(1000 * 0.0005 / 1.0005, result.Strategies.Single(strategy => strategy.Name == "equal weights").History[0].Costs, 1e-9);
    }

    [Fact]
    public void Signals_are_named_once_for_reading_and_fitting()
    {
        MarketModel model = History(new() { Assets = [names[0]], Signals = [names[3]] }).Fit(new("log-linear")).Problem.Model;
        Assert.Equal([names[0], names[3]], model.AssetNames);
        Assert.Equal((true, false), (model.IsTraded(0), model.IsTraded(1)));
    }

    [Fact]
    public void Least_squares_shrinks_nothing_unless_asked()
    {
        double Shrinkage(FitOptions options) => (double)JsonNode.Parse(History().Fit(options).ToJson())!["shrinkage"]!;
        var plain = new FitOptions("cir") { Estimator = Estimator.LeastSquares };
        Assert.Equal(0, Shrinkage(plain));
        Assert.InRange(Shrinkage(plain with { Shrinkage = null }), 1e-4, 1);
        Assert.InRange(Shrinkage(new("cir")), 1e-4, 1);
    }

    [Fact]
    public void An_empty_column_is_left_out_with_a_warning_unless_it_was_asked_for()
    {
        Array.ForEach([.. Enumerable.Range(0, Rows)], row => prices[At(row, 1)] = double.NaN);
        FitResult fit = History().Fit(new("cir"));
        Assert.DoesNotContain(names[1], fit.Problem.Model.AssetNames);
        Assert.Contains(fit.Warnings, warning => warning.Contains($"left out '{names[1]}'"));
        Assert.Contains(History().Backtest(new("cir")).Warnings, warning => warning.Contains($"'{names[1]}' never entered"));
        Assert.Contains($"'{names[1]}'", Refusal(() => History(new() { Assets = names }).Fit(new("cir"))));

        // The warning explains why the limit names a stranger.
        var limits = new Limits { MaxWeights = new Dictionary<string, double> { [names[1]] = 1 } };
        Assert.Contains("warning: left out", Refusal(() => History().Fit(new("cir") { Limits = limits })));
    }

    [Fact]
    public void Bad_prices_are_named_by_row_and_asset()
    {
        Assert.Contains("1600 prices", Refusal(() => PriceHistory.FromMatrix(names, dates, prices.AsSpan(1))));
        Assert.Contains("two columns are named 'A'", Refusal(() => PriceHistory.FromMatrix(["A", "B", "A", "C"], dates, prices)));
        Assert.Contains("column 1", Refusal(() => PriceHistory.FromMatrix(["A", "", "B", "C"], dates, prices)));
        Assert.Contains("no prices", Refusal(() => PriceHistory.FromMatrix(names, [], [])));

        prices[At(5, 2)] = -1;
        Assert.Contains($"'{names[2]}' is zero or negative on {dates[5]:yyyy-MM-dd}", Refusal(() => History().Fit(new("cir"))));
        prices[At(5, 2)] = double.PositiveInfinity;
        Assert.Matches($"row 5.*'{names[2]}'", Refusal(() => History()));
        dates[8] = dates[7];
        Assert.Matches($"rows 7 and 8.*'{names[0]}'", Refusal(() => History()));
        dates[3] = default;
        Assert.Contains("row 3", Refusal(() => History()));
    }

    [Fact]
    public void Bad_options_are_named()
    {
        PriceHistory history = History();
        Assert.Contains("--model", Refusal(() => history.Fit(new("garch"))));
        Assert.Contains("--gamma", Refusal(() => history.Fit(new("cir") { Gamma = 0 })));
        Assert.Contains("--wealth", Refusal(() => history.Backtest(new("cir") { Wealth = double.NaN })));
        Assert.Contains("--window", Refusal(() => history.Backtest(new("cir"), new() { Window = 5000 })));
        Assert.Contains("--process", Refusal(() => history.Fit(new("cir") { Processes = names.ToDictionary(name => name, _ => ProcessKind.Custom) })));
    }

    [Fact]
    public void Every_long_call_can_be_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => History().Fit(new("cir"), cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => History().Backtest(new("cir"), cancellation: cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Simulation.Run(Cases.Load("cir-2"), cancellation: cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => HoldingsPlot.Draw(Cases.Load("cir-2"), cancellation: cancelled));
    }

    [Fact]
    public void A_simulation_with_no_answer_says_why()
    {
        var simulation = Simulation.Run(Cases.Load("ou-unbounded-2"));
        Assert.Contains("conjugate point", simulation.Reason);
        Assert.Empty(simulation.Policies);
        Assert.Throws<InvalidOperationException>(simulation.ToSvg);
    }

    [Fact]
    public void Reports_are_the_same_in_a_culture_with_decimal_commas()
    {
        string[] Reports()
        {
            FitResult fit = History().Fit(new("cir") { Limits = new() { GrossLeverage = 0.5 } });
            BacktestResult backtest = History().Backtest(new("cir"), new() { Window = 380 });
            Solver solver = fit.Problem.CreateSolver();
            return
            [
                fit.ToString(), fit.ToJson(), backtest.ToString(), backtest.ToJson(), backtest.ToCsv(), backtest.ToHtml(),
                solver.Solve(fit.Problem.State).ToString(), solver.Trade(fit.Problem.State).ToString(),
                Simulation.Run(fit.Problem, new() { Paths = 32, Steps = 30 }).ToString(),
            ];
        }

        string[] usual = Reports();
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(usual, Reports());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Controls_and_lone_surrogates_are_replaced_in_markup() => Assert.Equal("a\uFFFD\uFFFD\tb", Markup.Legal("a\u0001\uD800\tb"));

    private static double Number(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Refusal(Func<object> call) => Assert.Throws<InvalidProblemException>(call).Message;

    private int At(int row, int asset) => (row * names.Length) + asset;

    private PriceHistory History(ReadOptions? options = null) => PriceHistory.FromMatrix(names, dates, prices, options);

    private string Save()
    {
        static string Cell(double price) => double.IsNaN(price) ? "" : price.ToString(CultureInfo.InvariantCulture);
        IEnumerable<string> rows = dates.Zip(prices.Chunk(names.Length), (date, row) => $"{date:yyyy-MM-dd},{string.Join(',', row.Select(Cell))}");
        File.WriteAllLines(path, rows.Prepend($"Date,{string.Join(',', names)}"));
        return path;
    }
}
