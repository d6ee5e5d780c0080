using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The C function that trades from cold, and says why. No exception may cross the boundary.</summary>
internal static unsafe class ExplainExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_explain_trade")]
    public static Code ExplainTrade(
        nint solver, double time, double* prices, nuint count, double wealth, double* held, double* holdings,
        TradeArguments* inputs, TradeReport* report, ResultTexts* result)
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle)
                || !TradeReport.AreUsable(held, report)
                || !Argument.IsSized(inputs, "sc_trade_inputs"))
            {
                return Code.Argument;
            }

            if ((ResearchCall.Refusal(result, "sc_trade_result") ?? (Stack.Has(handle.Needs.Build) ? null : Code.Host)) is { } refusal)
            {
                return refusal;
            }

            Solver current = handle.Policy.Solver;
            var state = new MarketState(time, new(prices, handle.Count), wealth)
            {
                Holdings = new(held, handle.Count),
                Frozen = current.Policy.FrozenNames,
            };
            using RunningCall call = handle.Calls.Begin();
            TradeResult trade = current.Trade(state, TradeArguments.Read(inputs, handle), call.Token);
            if (trade.Decision.Status != TickStatus.Accepted)
            {
                return trade.Decision.Status == TickStatus.NoSolution ? call.Report(trade.Summary) : Errors.OfTrade(trade.Decision, current.Model);
            }

            JsonObject json = ResultJson.Describe(trade, current.Model, explains: true);
            json["warnings"] = JsonNodes.Texts(trade.OrderWarnings);
            result->Set(json.ToJsonString(), trade.Explain(), OrderList.ToCsv(trade, state));
            trade.Holdings.ToArray().CopyTo(new Span<double>(holdings, handle.Count));
            return TradeReport.Deliver(trade.Decision, handle, report);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }
}
