using MathNet.Numerics.Statistics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

/// <summary>A simulated market with planted forecasts, and the account that trades it.</summary>
internal sealed record ForecastTrial(int Assets, int Years, params PlantedForecast[] Planted)
{
    public double Gamma { get; init; } = 5;

    public double Cost { get; init; } = 0.0005;

    /// <summary>The wealth, as a share of what one asset trades in a day; 0 for no impact.</summary>
    public double WealthPerVolume { get; init; }

    /// <summary>Null for a full correlation.</summary>
    public int? Factors { get; init; }
}

/// <summary>
/// Holds a backtest's recommended account against the trading rule when it is told the true risk, half-lives and sizes. Both are judged
/// by the Sharpe ratio that the true market gives their holdings, after the costs that they paid, which leaves out the luck of the path.
/// </summary>
internal static class ForecastTrials
{
    public const double Target = 0.85;

    private const int TrueFactors = 3;
    private const double Wealth = 1e6;

    private static readonly (string Name, ForecastTrial Trial)[] Trials =
    [
        ("1 asset, 20 days", new(1, 20, new PlantedForecast(1, 20))),
        ("8 assets, 10 days", new(8, 8, new PlantedForecast(0.6, 10))),
        ("40 assets, 3 and 60 days", new(40, 8, new(0.5, 3), new(0.2, 60))),
        ("The same, with impact", new(40, 8, new(0.5, 3), new(0.2, 60)) { WealthPerVolume = 0.5, Factors = TrueFactors }),
        ("200 assets, 5 and 60 days, with impact", new(200, 8, new(0.25, 5), new(0.1, 60)) { WealthPerVolume = 1, Factors = 10 }),
    ];

    public static bool Run(int seeds)
    {
        Console.WriteLine("| Market and half-lives | Told the truth | Kept as a forecast | Kept as scores | Risk taken on a useless score |");
        Console.WriteLine("|---|---|---|---|---|");
        bool isMet = true;
        foreach ((string name, ForecastTrial trial) in Trials)
        {
            double Mean(Func<int, double> ofSeed) => Enumerable.Range(1, seeds).Average(ofSeed);
            double truth = Mean(seed => ToldTheTruth(trial, seed));
            double forecast = Mean(seed => Backtested(trial, seed, asScores: false)) / truth;
            double scores = Mean(seed => Backtested(trial, seed, asScores: true)) / truth;
            Console.WriteLine(FormattableString.Invariant($"| {name} | {truth:F2} | {forecast:0%} | {scores:0%} | {Mean(seed => UselessShare(trial, seed)):0%} |"));
            isMet &= forecast >= Target;
        }

        return isMet;
    }

    /// <summary>As scores, the forecasts are given in another unit and about another origin.</summary>
    public static double Backtested(ForecastTrial trial, int seed, bool asScores)
    {
        SimulatedDesk desk = DeskOf(trial, seed);
        IReadOnlyList<AccountState> closes = Backtest(trial, desk, desk, asScores).History;
        return TrueSharpeRatio(desk, closes.Select(close => new Close(close.Row, close.Units, close.Wealth, close.Costs)));
    }

    /// <summary>The account's volatility on another market's forecasts as scores, as a share of that on its own.</summary>
    public static double UselessShare(ForecastTrial trial, int seed)
    {
        SimulatedDesk desk = DeskOf(trial, seed);
        return Backtest(trial, desk, DeskOf(trial, seed + 1000), asScores: true).Volatility / Backtest(trial, desk, desk, asScores: true).Volatility;
    }

    public static double ToldTheTruth(ForecastTrial trial, int seed)
    {
        SimulatedDesk desk = DeskOf(trial, seed);
        Forecast Describe(PlantedForecast planted, int index) => new(
            $"f{index}", 0, planted.HalfLife * SimulatedDesk.Day, new(desk.Names.Index().ToDictionary(asset => asset.Item, asset => desk.SizeOf(planted, asset.Index))));
        Asset[] assets = [.. desk.Names.Select((name, asset) => new Asset(name, PriceProcess.Lognormal(0, desk.Risk.Volatility(asset))))];
        var problem = new Problem(SeparableModel.FromFactors(assets, desk.Risk), Utility.Crra(trial.Gamma), 1, new(0, desk.Prices[0], Wealth))
        {
            Limits = BacktestPlan.DefaultLimits,
            Costs = CostsOf(trial),
            Forecasts = [.. trial.Planted.Select(Describe)],
        };

        Solver solver = problem.CreateSolver();
        var closes = new List<Close>();
        var last = new Close(0, new double[trial.Assets], Wealth, 0);
        for (int row = BacktestOptions.UsualWindow; row < desk.Dates.Length; row++)
        {
            double wealth = last.Wealth + Vectors.Dot(last.Units, Vectors.Subtract(desk.Prices[row], desk.Prices[row - 1]));
            var inputs = new TradeInputs { Forecasts = desk.Forecasts.SelectMany(path => path[row]).ToArray() };
            TradeResult trade = solver.Trade(new MarketState(0, desk.Prices[row], wealth) { Holdings = last.Units }, inputs);
            closes.Add(last = new(row, [.. trade.Holdings], wealth - trade.Cost, trade.Cost));
        }

        return TrueSharpeRatio(desk, closes);
    }

    private static SimulatedDesk DeskOf(ForecastTrial trial, int seed) => new(trial.Assets, TrueFactors, 252 * trial.Years, seed, trial.Planted);

    private static Costs CostsOf(ForecastTrial trial) =>
        new() { Proportional = trial.Cost, Interval = SimulatedDesk.Day, Volume = trial.WealthPerVolume > 0 ? Wealth / trial.WealthPerVolume : 0 };

    private static StrategyResult Backtest(ForecastTrial trial, SimulatedDesk market, SimulatedDesk source, bool asScores)
    {
        ForecastHistory Give(double[][] path, int index) =>
            new($"f{index}", source.Table(path, value => asScores ? 50 + (300 * value) : value)) { IsScore = asScores };
        var fit = new FitOptions("random-walk") { Gamma = trial.Gamma, Factors = trial.Factors, Costs = CostsOf(trial) };
        return market.History().Backtest(fit, new() { Forecasts = [.. source.Forecasts.Select(Give)] }).Recommended;
    }

    private static double TrueSharpeRatio(SimulatedDesk desk, IEnumerable<Close> closes)
    {
        var risk = FactorCorrelation.Of(desk.Risk);
        double[] volatilities = Vectors.Of(desk.Names.Length, desk.Risk.Volatility);
        var returns = new RunningStatistics();
        var variances = new RunningStatistics();
        foreach (Close close in closes)
        {
            double[] weights = Vectors.Scale(Vectors.Multiply(close.Units, desk.Prices[close.Row]), 1 / close.Wealth);
            double[] risks = Vectors.Multiply(weights, volatilities);
            returns.Push(desk.Forecasts.Sum(path => Vectors.Dot(path[close.Row], weights)) - (close.Costs / close.Wealth / SimulatedDesk.Day));
            variances.Push(Vectors.Dot(risks, risk.Times(risks)));
        }

        return variances.Mean > 0 ? returns.Mean / Math.Sqrt(variances.Mean) : 0;
    }

    private sealed record Close(int Row, double[] Units, double Wealth, double Costs);
}
