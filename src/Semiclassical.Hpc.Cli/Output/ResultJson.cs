using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A solution or a trade as one JSON object.</summary>
internal static class ResultJson
{
    public static JsonObject Describe(Solution solution, Problem problem, bool withHessian)
    {
        SolveSummary summary = solution.Summary;
        JsonObject result = Opening(summary, problem);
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

    public static JsonObject Describe(TradeResult trade, Problem problem)
    {
        JsonObject result = Opening(trade.Summary, problem);
        if (trade.Summary.Status == SolveStatus.Converged)
        {
            result["holdings"] = JsonNodes.Numbers(trade.Holdings);
            result["weights"] = trade.Weights.Count > 0 ? JsonNodes.Numbers(trade.Weights) : null;
            result["trades"] = JsonNodes.Numbers(trade.Trades);
            result["cost"] = trade.Cost;
            result["volatility"] = JsonNodes.Finite(trade.Volatility);
            result["hedgeShare"] = trade.HedgeShare;
            result["binding"] = JsonNodes.Texts(trade.Binding);
        }

        AddDistances(result, trade.Summary);
        return result;
    }

    private static JsonObject Opening(SolveSummary summary, Problem problem)
    {
        var result = new JsonObject { ["status"] = Spelling.Of(summary.Status), ["assets"] = JsonNodes.Texts(problem.Model.AssetNames) };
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
