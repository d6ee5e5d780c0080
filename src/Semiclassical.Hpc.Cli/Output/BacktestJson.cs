using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A backtest as one JSON object.</summary>
internal static class BacktestJson
{
    public static JsonObject Describe(BacktestResult result, string page, string table) => new()
    {
        ["strategies"] = new JsonArray([.. result.Accounts.Select(Describe)]),
        ["events"] = Report.Texts(result.Journal.Events.Select(entry => entry.ToString())),
        ["refits"] = result.Journal.Refits,
        ["failedRefits"] = result.Journal.FailedRefits,
        ["failedSolves"] = result.Journal.FailedSolves,
        ["report"] = page,
        ["csv"] = table,
        ["verdict"] = Describe(result.Verdict),
        ["limits"] = new BacktestSummary(result).Limits,
        ["warnings"] = Report.Texts([.. result.Warnings, .. result.PriceWarnings]),
    };

    private static JsonObject Describe(Verdict verdict) => new()
    {
        ["finding"] = Spelling.Of(verdict.Finding),
        ["text"] = verdict.Text,
        ["promisedSharpeRatio"] = Report.Finite(verdict.PromisedSharpeRatio),
        ["promisedVolatility"] = Report.Finite(verdict.PromisedVolatility),
    };

    private static JsonObject Describe(AccountResult account)
    {
        Performance figures = account.Performance;
        return new()
        {
            ["name"] = account.Name,
            ["finalWealth"] = Report.Finite(figures.FinalWealth),
            ["annualReturn"] = Report.Finite(figures.AnnualReturn),
            ["volatility"] = Report.Finite(figures.Volatility),
            ["sharpeRatio"] = Report.Finite(figures.SharpeRatio),
            ["maxDrawdown"] = Report.Finite(figures.MaxDrawdown),
            ["turnover"] = Report.Finite(figures.Turnover),
            ["meanLeverage"] = Report.Finite(figures.MeanLeverage),
            ["maxLeverage"] = Report.Finite(figures.MaxLeverage),
            ["costs"] = Report.Finite(figures.Costs),
            ["ruinedOn"] = account.RuinedOn is { } date ? Wording.Date(date) : null,
            ["sharpeRatioError"] = Report.Finite(figures.SharpeRatioError),
            ["volatilityError"] = Report.Finite(figures.VolatilityError),
            ["delayedSharpeRatio"] = Report.Finite(figures.DelayedSharpeRatio),
            ["yearlyReturns"] = new JsonObject(figures.YearlyReturns().Select(year => KeyValuePair.Create($"{year.Key}", Report.Finite(year.Value)))),
            ["assets"] = new JsonArray([.. account.Assets.Select(Describe)]),
        };
    }

    private static JsonObject Describe(AssetLedger asset) => new()
    {
        ["name"] = asset.Name,
        ["profit"] = Report.Finite(asset.Profit),
        ["income"] = Report.Finite(asset.Income),
        ["tradingCosts"] = Report.Finite(asset.TradingCosts),
        ["borrowingFees"] = Report.Finite(asset.BorrowingFees),
    };
}
