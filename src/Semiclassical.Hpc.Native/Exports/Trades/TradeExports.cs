using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that trade from what is held.</summary>
internal static unsafe class TradeExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_trade")]
    public static Code Trade(nint solver, double time, double* prices, nuint count, double wealth, double* held, double* holdings) =>
        Trade(solver, time, prices, count, wealth, held, holdings, riskScale: 1, inputs: null, report: null);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_trade_with_report")]
    public static Code TradeWithReport(
        nint solver, double time, double* prices, nuint count, double wealth, double* held, double* holdings,
        double riskScale, TradeReport* report) =>
        Trade(solver, time, prices, count, wealth, held, holdings, riskScale, inputs: null, report);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_trade_with_inputs")]
    public static Code TradeWithInputs(
        nint solver, double time, double* prices, nuint count, double wealth, double* held, double* holdings,
        TradeArguments* inputs, TradeReport* report) =>
        Trade(solver, time, prices, count, wealth, held, holdings, riskScale: 1, inputs, report);

    private static Code Trade(
        nint solver, double time, double* prices, nuint count, double wealth, double* held, double* holdings,
        double riskScale, TradeArguments* inputs, TradeReport* report)
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle)
                || !TradeReport.AreUsable(held, report)
                || !Argument.IsSized(inputs, "sc_trade_inputs"))
            {
                return Code.Argument;
            }

            if (!Stack.Has(handle.Needs.Tick))
            {
                return Code.Host;
            }

            int n = (int)count;
            TradeInputs given = inputs == null ? new() { RiskScale = riskScale } : TradeArguments.Read(inputs, handle);
            TradeSummary trade = handle.Policy.Trade(time, new(prices, n), wealth, new(held, n), new(holdings, n), given);
            return TradeReport.Deliver(trade, handle, report);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }
}
