using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_trade_report.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe record struct TradeReport(nuint Size, double Cost, double Volatility, double HedgeShare, BindingLimits Binding)
{
    /// <summary>The failure for a report that is too small to fill. A null one is simply not wanted.</summary>
    public static Code? Fault(TradeReport* report) => report == null || report->Size >= (nuint)sizeof(TradeReport)
        ? null
        : Errors.Fail(Code.Argument, "report->size must be set to sizeof(sc_trade_report)");

    /// <summary>A trade's code. The report, if there is one, is filled only on success.</summary>
    public static Code Deliver(in TradeSummary trade, TradeReport* report)
    {
        if (trade.Status == TickStatus.Accepted && report != null)
        {
            *report = new(report->Size, trade.Cost, trade.Volatility, trade.HedgeShare, trade.Binding);
        }

        return trade.Status switch
        {
            TickStatus.InvalidInput => Errors.Fail(Code.Argument, trade.Reason),
            TickStatus.LimitsNotMet => Errors.Fail(Code.LimitsNotMet, trade.Failure.Reason),
            _ => Errors.Of(trade.Status),
        };
    }
}
