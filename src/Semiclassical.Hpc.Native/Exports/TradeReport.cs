using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_trade_report.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe record struct TradeReport(nuint Size, double Cost, double Volatility, double HedgeShare, BindingLimits Binding)
{
    /// <summary>Checks the arguments that a trade has beyond a tick's. A null report is simply not wanted.</summary>
    public static bool AreUsable(double* held, TradeReport* report) => Argument.IsGiven(held) && Argument.IsSized(report, "sc_trade_report");

    /// <summary>A trade's code. The report, if there is one, is filled only on success.</summary>
    public static Code Deliver(in TradeSummary trade, Handle handle, TradeReport* report)
    {
        if (trade.Status != TickStatus.Accepted)
        {
            return Errors.OfTrade(trade, handle.Policy.Solver.Model);
        }

        if (report != null)
        {
            *report = new(report->Size, trade.Cost, trade.Volatility, trade.HedgeShare, trade.Binding);
        }

        return Code.Ok;
    }
}
