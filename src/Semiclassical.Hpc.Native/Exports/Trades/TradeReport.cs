using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_trade_report.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe record struct TradeReport(
    nuint Size, double Cost, double Volatility, double HedgeShare, BindingLimits Binding, double ImpactCost, BindingLimits Broken, int NoLotsFit)
{
    /// <summary>Its size in 0.2, where it ended with the limits that bind.</summary>
    private const int FirstSize = 40;

    /// <summary>Checks the arguments that a trade has beyond a tick's. A null report is simply not wanted.</summary>
    public static bool AreUsable(double* held, TradeReport* report) =>
        Argument.IsGiven(held) && (report == null || report->Size == FirstSize || Argument.IsSized(report, "sc_trade_report"));

    /// <summary>A trade's code. The report, if there is one, is filled only on success.</summary>
    public static Code Deliver(in TradeSummary trade, Handle handle, TradeReport* report)
    {
        if (trade.Status != TickStatus.Accepted)
        {
            return Errors.OfTrade(trade, handle.Policy.Solver.Model);
        }

        if (report != null)
        {
            var whole = new TradeReport(
                report->Size, trade.Cost, trade.Volatility, trade.HedgeShare, trade.Binding, trade.ImpactCost, trade.Broken, trade.NoLotsFit ? 1 : 0);
            NativeMemory.Copy(&whole, report, Math.Min(report->Size, (nuint)sizeof(TradeReport)));
        }

        return Code.Ok;
    }
}
