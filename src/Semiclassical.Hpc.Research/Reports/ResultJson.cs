using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A solution or a trade as one JSON object.</summary>
internal static class ResultJson
{
    public static JsonObject Describe(Solution solution, Problem problem, bool withHessian)
    {
        SolveSummary summary = solution.Summary;
        JsonObject result = Opening(summary, problem.Model);
        if (summary.Status == SolveStatus.Converged)
        {
            AddHoldings(result, solution, problem);
            AddValue(result, solution, withHessian);
        }

        AddDistances(result, summary);
        result["errorEstimate"] = JsonNodes.Finite(summary.ErrorEstimate);
        result["iterations"] = summary.Iterations;
        result["steps"] = summary.Steps;
        result["method"] = Spelling.Of(summary.Method);
        result["provider"] = Spelling.Of(summary.Provider);
        return result;
    }

    public static JsonObject Describe(TradeResult trade, MarketModel model, bool explains)
    {
        JsonObject result = Opening(trade.Summary, model);
        if (trade.Summary.Status == SolveStatus.Converged)
        {
            result["holdings"] = JsonNodes.Numbers(trade.Holdings);
            result["weights"] = trade.Weights.Count > 0 ? JsonNodes.Numbers(trade.Weights) : null;
            result["trades"] = JsonNodes.Numbers(trade.Trades);
            result["cost"] = trade.Cost;
            result["volatility"] = JsonNodes.Finite(trade.Volatility);
            result["hedgeShare"] = trade.HedgeShare;
            result["binding"] = JsonNodes.Texts(trade.Binding);
            result["impactCost"] = trade.ImpactCost;
            result["broken"] = JsonNodes.Texts(trade.Broken);
            result["noLotsFit"] = trade.NoLotsFit;
            result["warnings"] = JsonNodes.Texts(trade.Warnings);
            if (explains)
            {
                result["explanation"] = Describe(trade.Explanation);
            }
        }

        AddDistances(result, trade.Summary);
        return result;
    }

    private static JsonObject Describe(TradeExplanation why) => new()
    {
        ["freeHoldings"] = JsonNodes.Numbers(why.FreeHoldings),
        ["bandLow"] = JsonNodes.Numbers(why.BandLow),
        ["bandHigh"] = JsonNodes.Numbers(why.BandHigh),
        ["holdingTimes"] = JsonNodes.Numbers(why.HoldingTimes),
        ["spreadCosts"] = JsonNodes.Numbers(why.SpreadCosts),
        ["impactCosts"] = JsonNodes.Numbers(why.ImpactCosts),
        ["modelReturn"] = JsonNodes.Finite(why.ModelReturn),
        ["forecastReturns"] = Named(why.ForecastReturns),
        ["factorRisks"] = Named(why.FactorRisks),
        ["specificRisk"] = JsonNodes.Finite(why.SpecificRisk),
        ["limitPrices"] = Named(why.LimitPrices),
    };

    private static JsonObject Named(IReadOnlyDictionary<string, double> values) =>
        new(values.Select(entry => KeyValuePair.Create(entry.Key, JsonNodes.Finite(entry.Value))));

    private static JsonObject Opening(SolveSummary summary, MarketModel model)
    {
        var result = new JsonObject { ["status"] = Spelling.Of(summary.Status), ["assets"] = JsonNodes.Texts(model.AssetNames) };
        if (summary.Reason is { } reason)
        {
            result["reason"] = reason;
        }

        return result;
    }

    private static void AddDistances(JsonObject result, SolveSummary summary)
    {
        if (summary.Status == SolveStatus.Converged)
        {
            result["expansionError"] = JsonNodes.Finite(summary.ExpansionError);
        }

        if (summary.OptimumMethod != OptimumMethod.None)
        {
            result["optimumDistance"] = JsonNodes.Finite(summary.OptimumDistance);
            result["optimumMethod"] = Spelling.Of(summary.OptimumMethod);
        }
    }

    private static void AddHoldings(JsonObject result, Solution solution, Problem problem)
    {
        result["holdings"] = JsonNodes.Numbers(solution.Holdings);
        result["weights"] = solution.Weights.Count > 0 ? JsonNodes.Numbers(solution.Weights) : null;
        result["myopicHoldings"] = JsonNodes.Numbers(solution.MyopicHoldings);
        if (problem.Limits is not null)
        {
            result["unconstrainedHoldings"] = JsonNodes.Numbers(solution.UnconstrainedHoldings);
        }

        result["lostToLimits"] = solution.LostToLimits;
        result["grossExposure"] = solution.GrossExposure;
        result["netExposure"] = solution.NetExposure;
    }

    private static void AddValue(JsonObject result, Solution solution, bool withHessian)
    {
        result["s0"] = solution.S0;
        result["gradS0"] = JsonNodes.Numbers(solution.GradS0);
        if (solution.S1 is not null)
        {
            result["s1"] = solution.S1;
            result["gradS1"] = JsonNodes.Numbers(solution.GradS1);
        }

        if (solution.S2 is not null)
        {
            result["s2"] = solution.S2;
        }

        if (withHessian)
        {
            IEnumerable<int> assets = Enumerable.Range(0, solution.Holdings.Count);
            result["hessS0"] = new JsonArray([.. assets.Select(i => JsonNodes.Numbers(assets.Select(j => solution.HessS0(i, j))))]);
        }

        result["certaintyEquivalent"] = solution.CertaintyEquivalent;
    }
}
