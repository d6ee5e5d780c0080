using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A backtest as one JSON object.</summary>
internal static class BacktestJson
{
    public static JsonObject Describe(BacktestResult result) => new()
    {
        ["strategies"] = new JsonArray([.. result.Strategies.Select(Describe)]),
        ["events"] = JsonNodes.Texts(result.Events),
        ["refits"] = result.Journal.Refits,
        ["failedRefits"] = result.Journal.FailedRefits,
        ["failedSolves"] = result.Journal.FailedSolves,
        ["verdict"] = Describe(result.Verdict),
        ["forecasts"] = new JsonArray([.. result.Forecasts.Select(Describe)]),
        ["capacity"] = new JsonArray([.. result.Capacity.Select(Describe)]),
        ["benchmark"] = result.BenchmarkWealth is [.., var last] ? new JsonObject { ["finalWealth"] = JsonNodes.Finite(last) } : null,
        ["limits"] = new BacktestSummary(result).Limits,
        ["warnings"] = JsonNodes.Texts(result.Warnings),
    };

    private static JsonObject Describe(Verdict verdict) => new()
    {
        ["finding"] = Spelling.Of(verdict.Finding),
        ["text"] = verdict.Text,
        ["promisedSharpeRatio"] = JsonNodes.Finite(verdict.PromisedSharpeRatio),
        ["promisedVolatility"] = JsonNodes.Finite(verdict.PromisedVolatility),
    };

    private static JsonObject Describe(ForecastResult forecast) => new()
    {
        ["name"] = forecast.Name,
        ["kind"] = forecast.IsScore ? "scores" : "returns",
        ["promisedReturn"] = JsonNodes.Finite(forecast.PromisedReturn),
        ["realisedReturn"] = JsonNodes.Finite(forecast.RealisedReturn),
        ["realisedReturnError"] = JsonNodes.Finite(forecast.RealisedReturnError),
        ["halfLife"] = JsonNodes.Finite(forecast.HalfLife),
        ["probability"] = JsonNodes.Finite(forecast.Probability),
        ["scale"] = forecast.Scale.Plain,
        ["scalePerVolatility"] = forecast.Scale.PerVolatility,
        ["decay"] = new JsonArray([.. forecast.Decay.Select(Describe)]),
    };

    private static JsonObject Describe(DecayPoint point) => new()
    {
        ["rowsLate"] = point.RowsLate,
        ["promisedSharpeRatio"] = JsonNodes.Finite(point.PromisedSharpeRatio),
        ["realisedSharpeRatio"] = JsonNodes.Finite(point.RealisedSharpeRatio),
    };

    private static JsonObject Describe(CapacityPoint point) => new()
    {
        ["wealth"] = point.Wealth,
        ["sharpeRatio"] = JsonNodes.Finite(point.SharpeRatio),
        ["excessReturn"] = JsonNodes.Finite(point.ExcessReturn),
        ["volatility"] = JsonNodes.Finite(point.Volatility),
        ["impactRate"] = JsonNodes.Finite(point.ImpactRate),
    };

    private static JsonObject Describe(StrategyResult account)
    {
        Performance figures = account.Performance;
        return new()
        {
            ["name"] = account.Name,
            ["finalWealth"] = JsonNodes.Finite(figures.FinalWealth),
            ["annualReturn"] = JsonNodes.Finite(figures.AnnualReturn),
            ["volatility"] = JsonNodes.Finite(figures.Volatility),
            ["sharpeRatio"] = JsonNodes.Finite(figures.SharpeRatio),
            ["maxDrawdown"] = JsonNodes.Finite(figures.MaxDrawdown),
            ["turnover"] = JsonNodes.Finite(figures.Turnover),
            ["meanLeverage"] = JsonNodes.Finite(figures.MeanLeverage),
            ["maxLeverage"] = JsonNodes.Finite(figures.MaxLeverage),
            ["costs"] = JsonNodes.Finite(figures.Costs),
            ["spreadCosts"] = JsonNodes.Finite(account.SpreadCosts),
            ["impactCosts"] = JsonNodes.Finite(account.ImpactCosts),
            ["excessReturn"] = JsonNodes.Finite(figures.ExcessReturn),
            ["activeReturn"] = JsonNodes.Finite(account.Active?.ExcessReturn ?? double.NaN),
            ["trackingError"] = JsonNodes.Finite(account.TrackingError),
            ["informationRatio"] = JsonNodes.Finite(account.InformationRatio),
            ["ruinedOn"] = account.RuinedOn is { } date ? Wording.Date(date) : null,
            ["sharpeRatioError"] = JsonNodes.Finite(figures.SharpeRatioError),
            ["volatilityError"] = JsonNodes.Finite(figures.VolatilityError),
            ["delayedSharpeRatio"] = JsonNodes.Finite(figures.DelayedSharpeRatio),
            ["yearlyReturns"] = new JsonObject(figures.YearlyReturns().ToDictionary(year => $"{year.Key}", year => JsonNodes.Finite(year.Value))),
            ["assets"] = new JsonArray([.. account.Assets.Select(Describe)]),
        };
    }

    private static JsonObject Describe(AssetLedger asset) => new()
    {
        ["name"] = asset.Name,
        ["profit"] = JsonNodes.Finite(asset.Profit),
        ["income"] = JsonNodes.Finite(asset.Income),
        ["tradingCosts"] = JsonNodes.Finite(asset.TradingCosts),
        ["impactCosts"] = JsonNodes.Finite(asset.ImpactCosts),
        ["borrowingFees"] = JsonNodes.Finite(asset.BorrowingFees),
    };
}
