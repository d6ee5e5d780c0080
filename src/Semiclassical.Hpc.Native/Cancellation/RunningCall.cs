namespace Semiclassical.Hpc.Native;

/// <summary>A reusable place for one call that another thread may stop. Only a call that is stopped allocates, to renew the token.</summary>
internal sealed class RunningCall : IDisposable
{
    public const long NoDeadline = long.MaxValue;

    private const string TimeoutPassed = "the handle's timeout passed";

    // The state is a deadline, in Stopwatch ticks, while the call runs; otherwise one of these.
    private const long Free = 0;
    private const long Stopping = -1;
    private const long Stopped = -2;

    private const nuint NoThread = 0;

    private long state;
    private volatile nuint thread;
    private CancellationTokenSource source = new();
    private SolveSummary[] summaries = [];
    private Code reason;

    public CancellationToken Token => source.Token;

    /// <summary>Zero or less unless a call is running and has not been stopped.</summary>
    public long Deadline => Volatile.Read(ref state);

    public bool TryBegin(long deadline)
    {
        bool hasBegun = Deadline == Free && TryChange(Free, deadline);
        if (hasBegun)
        {
            thread = Shim.CurrentThread();
        }

        return hasBegun;
    }

    /// <summary>Stops the call, if it is still the one with this deadline.</summary>
    public void Stop(long deadline, Code why)
    {
        if (deadline > Free && TryChange(deadline, Stopping))
        {
            FinishStopping(why);
        }
    }

    /// <summary>Cancels the call, if this thread made it.</summary>
    public void CancelIfMadeBy(nuint caller)
    {
        long deadline = Deadline;
        if (caller == NoThread || thread != caller || deadline <= Free || !TryChange(deadline, Stopping))
        {
            return;
        }

        // Another thread's call may have taken the place meanwhile.
        if (thread == caller)
        {
            FinishStopping(Code.Cancelled);
        }
        else
        {
            Volatile.Write(ref state, deadline);
        }
    }

    /// <summary>The code of a status, which for a stopped solve says why it was stopped.</summary>
    public Code CodeOf(SolveStatus status) => status == SolveStatus.Cancelled ? reason : Errors.Of(status);

    public string? ReasonOf(SolveSummary summary) => CodeOf(summary.Status) == Code.TimedOut ? TimeoutPassed : summary.Reason;

    /// <summary>The code of a solve, with this thread's message set if it failed.</summary>
    public Code Report(SolveSummary summary) => summary switch
    {
        { Status: SolveStatus.Converged } => Code.Ok,
        { Status: SolveStatus.InvalidInput, Model: { } model } => Errors.Fail(Code.Argument, summary.Outcome, model),
        _ => Errors.Fail(CodeOf(summary.Status), ReasonOf(summary)),
    };

    /// <summary>The code of a call that was stopped, with this thread's message set.</summary>
    public Code ReportStop(string ifCancelled) => Errors.Fail(reason, reason == Code.TimedOut ? TimeoutPassed : ifCancelled);

    /// <summary>Room for a batch's summaries, kept for the next.</summary>
    public Span<SolveSummary> Summaries(int count)
    {
        if (summaries.Length < count)
        {
            summaries = new SolveSummary[Math.Max(2L * summaries.Length, count)];
        }

        return summaries.AsSpan(0, count);
    }

    /// <summary>Ends the call, and frees its place.</summary>
    public void Dispose()
    {
        thread = NoThread;
        for (SpinWait wait = default; Deadline is not Stopped and var deadline; wait.SpinOnce())
        {
            if (deadline > Free && TryChange(deadline, Free))
            {
                return;
            }
        }

        source.Dispose();
        source = new();
        Volatile.Write(ref state, Free);
    }

    private bool TryChange(long from, long to) => Interlocked.CompareExchange(ref state, to, from) == from;

    private void FinishStopping(Code why)
    {
        reason = why;
        source.Cancel();
        Volatile.Write(ref state, Stopped);
    }
}
