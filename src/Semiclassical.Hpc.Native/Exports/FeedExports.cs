using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that take one price at a time. No exception may cross the boundary.</summary>
internal static unsafe class FeedExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_feed_create")]
    public static Code Create(nint solver, nint* feed)
    {
        try
        {
            if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(feed))
            {
                return Code.Argument;
            }

            *feed = new Feed(handle).ToPointer();
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_feed_update")]
    public static Code Update(nint pointer, double time, nuint asset, double price, double wealth, double* holdings)
    {
        try
        {
            if (!AreUsable(pointer, asset, holdings, out Feed? feed))
            {
                return Code.Argument;
            }

            if (!Stack.Has(feed.Owner.Needs.Tick))
            {
                return Code.Host;
            }

            TickStatus status = feed.Source.Update(time, (int)asset, price, wealth, new(holdings, feed.Owner.Count));
            return status == TickStatus.Accepted ? Code.Ok : Refusal(feed, status, time, (int)asset, price, wealth);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_feed_trade")]
    public static Code Trade(
        nint pointer, double time, nuint asset, double price, double wealth, double* held, double* holdings, double riskScale, TradeReport* report) =>
        Trade(pointer, time, asset, price, wealth, held, holdings, riskScale, inputs: null, report);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_feed_trade_with_inputs")]
    public static Code TradeWithInputs(
        nint pointer, double time, nuint asset, double price, double wealth, double* held, double* holdings, TradeArguments* inputs, TradeReport* report) =>
        Trade(pointer, time, asset, price, wealth, held, holdings, riskScale: 1, inputs, report);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_feed_destroy")]
    public static void Destroy(nint feed)
    {
        try
        {
            if (feed != 0)
            {
                Feed.Destroy(feed);
            }
        }
        catch (Exception fault)
        {
            Errors.Of(fault);
        }
    }

    private static Code Trade(
        nint pointer, double time, nuint asset, double price, double wealth, double* held, double* holdings,
        double riskScale, TradeArguments* inputs, TradeReport* report)
    {
        try
        {
            if (!AreUsable(pointer, asset, holdings, out Feed? feed) || !TradeReport.AreUsable(held, report) || !Argument.IsSized(inputs, "sc_trade_inputs"))
            {
                return Code.Argument;
            }

            if (!Stack.Has(feed.Owner.Needs.Tick))
            {
                return Code.Host;
            }

            int n = feed.Owner.Count;
            TradeInputs given = inputs == null ? new() { RiskScale = riskScale } : TradeArguments.Read(inputs, feed.Owner);
            TradeSummary trade = feed.Source.Trade(time, (int)asset, price, wealth, new(held, n), new(holdings, n), given);
            return TradeReport.Deliver(trade, feed.Owner, report);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreUsable(nint pointer, nuint asset, double* holdings, [NotNullWhen(true)] out Feed? feed)
    {
        feed = Argument.IsGiven((void*)pointer, nameof(feed)) ? Feed.From(pointer) : null;
        if (feed is null)
        {
            return false;
        }

        if (feed.Owner.IsDestroyed || asset >= (nuint)feed.Owner.Count)
        {
            Refuse(feed.Owner, asset);
            return false;
        }

        return Argument.IsGiven(holdings);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Code Refuse(Handle owner, nuint asset) => owner.IsDestroyed
        ? Errors.Fail(Code.Argument, "the feed's solver has been destroyed")
        : Errors.Fail(Code.Argument, $"asset is {asset}, but must be less than the model's asset count, {owner.Count}");

    // A price that is itself unusable is not among those that the feed keeps.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Code Refusal(Feed feed, TickStatus status, double time, int asset, double price, double wealth)
    {
        Solver solver = feed.Owner.Policy.Solver;
        Investment investment = solver.Policy.Investment;
        return investment.Admits(asset, price)
            ? Errors.OfTick(status, solver, time, feed.Source.Prices, wealth)
            : Errors.Fail(Code.Argument, investment.Refuse(asset, price), solver.Model);
    }
}
