using System.Collections.Immutable;
using System.Diagnostics;

namespace Semiclassical.Hpc.Native;

/// <summary>The solves, swaps, batches and audits that are running on one handle, and their timeout.</summary>
internal sealed class RunningCalls
{
    // Some decades: a longer timeout is none, so a deadline cannot overflow.
    private const double LongestSeconds = 1e9;

    private ImmutableArray<RunningCall> places = [new()];
    private long timeout;

    /// <param name="seconds">Zero for no timeout.</param>
    public void SetTimeout(double seconds)
    {
        long ticks = seconds > LongestSeconds ? 0 : (long)Math.Ceiling(seconds * Stopwatch.Frequency);
        if (Interlocked.Exchange(ref timeout, ticks) != ticks)
        {
            Watchdog.Watch(this);
        }
    }

    /// <summary>The call lasts until the result is disposed.</summary>
    public RunningCall Begin()
    {
        long allowed = Volatile.Read(ref timeout);
        long deadline = allowed == 0 ? RunningCall.NoDeadline : Stopwatch.GetTimestamp() + allowed;
        while (true)
        {
            foreach (RunningCall place in places)
            {
                if (place.TryBegin(deadline))
                {
                    return place;
                }
            }

            ImmutableInterlocked.Update(ref places, all => all.Add(new()));
        }
    }

    public void Cancel()
    {
        foreach (RunningCall call in places)
        {
            call.Stop(call.Deadline, Code.Cancelled);
        }
    }

    public void CancelCallOf(nuint thread)
    {
        foreach (RunningCall call in places)
        {
            call.CancelIfMadeBy(thread);
        }
    }

    /// <summary>Stops the calls that are overdue, and returns the earliest time at which another can be, even one that has yet to begin.</summary>
    public long StopOverdue(long now)
    {
        long allowed = Volatile.Read(ref timeout);
        long next = allowed == 0 ? RunningCall.NoDeadline : now + allowed;
        foreach (RunningCall call in places)
        {
            long deadline = call.Deadline;
            if (deadline > now)
            {
                next = Math.Min(next, deadline);
            }
            else
            {
                call.Stop(deadline, Code.TimedOut);
            }
        }

        return next;
    }
}
