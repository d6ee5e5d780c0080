using System.Runtime.CompilerServices;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Native;

/// <summary>Turns failures into a code and this thread's message.</summary>
internal static class Errors
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Code Fail(Code code, ReadOnlySpan<char> message) => Fail(code, $"{message}");

    /// <summary>The message has written itself by the time that this is called.</summary>
    public static Code Fail(Code code, ErrorMessage message)
    {
        _ = message;
        return code;
    }

    /// <summary>Words a fault as <see cref="Outcome.Describe"/> does one with no place on the path, but allocates nothing.</summary>
    public static Code Fail(Code code, in Outcome fault, MarketModel model)
    {
        string? field = ArgumentFor(fault.Field);
        string? asset = fault.Asset < 0 ? null : model.AssetNames[fault.Asset];
        if (asset is null)
        {
            Fail(code, $"{field}{fault.Joint}{fault.Reason}");
        }
        else
        {
            Fail(code, $"{field}{fault.Joint}{fault.Reason} (asset '{asset}')");
        }

        ErrorMessage.Blame(field, asset);
        return code;
    }

    public static Code Of(Exception fault)
    {
        if (fault is not InvalidProblemException invalid)
        {
            return Fail(Code.Internal, fault.Message);
        }

        Fail(Code.Problem, invalid.Message);
        ErrorMessage.Blame(invalid.Field, invalid.Asset);
        return Code.Problem;
    }

    public static Code Of(SolveStatus status) => status switch
    {
        SolveStatus.Converged => Code.Ok,
        SolveStatus.InvalidInput => Code.Argument,
        SolveStatus.Unbounded => Code.Unbounded,
        SolveStatus.Cancelled => Code.Cancelled,
        SolveStatus.Busy => Code.Busy,
        _ => Code.NotConverged,
    };

    /// <summary>Why a tick or an update was refused. It has no time to carry its reason, so that is found again.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Code OfTick(TickStatus status, Solver solver, double time, ReadOnlySpan<double> prices, double wealth)
    {
        if (status != TickStatus.InvalidInput)
        {
            return OutOfReach(status);
        }

        Outcome? fault = solver.Policy.Fault(time, prices, wealth, holdings: prices.Length);
        return Fail(Code.Argument, fault ?? Outcome.Invalid("state.prices", "lie outside the model's domain"), solver.Model);
    }

    /// <summary>Why a trade was not accepted.</summary>
    public static Code OfTrade(in TradeSummary trade, MarketModel model) => trade.Status switch
    {
        TickStatus.InvalidInput => Fail(Code.Argument, trade.Failure, model),
        TickStatus.LimitsNotMet => Fail(Code.LimitsNotMet, trade.Failure, model),
        _ => OutOfReach(trade.Status),
    };

    public static Code Busy() => Fail(Code.Busy, "another thread is solving, swapping, resetting or reading on this handle");

    // The library names a call's arguments as problem files and C# do.
    private static string? ArgumentFor(string? field) => field switch
    {
        "state.time" => "time",
        "state.prices" => "prices",
        "state.wealth" => "wealth",
        "state.holdings" => "held",
        "riskScale" => "risk_scale",
        _ => field,
    };

    private static Code OutOfReach(TickStatus status) => status == TickStatus.TooFar
        ? Fail(Code.TooFar, "the state has moved too far from the last solve")
        : Fail(Code.NoSolution, "no solve has converged since the handle was made or reset");
}
