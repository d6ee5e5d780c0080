using System.Diagnostics;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// One thread that enforces the handles' timeouts, and lives while any has one. It wakes once in each timeout of its own accord,
/// so a call need not tell it that it has begun. A timer would wait for the thread pool, which a batch keeps busy.
/// </summary>
internal static class Watchdog
{
    private static readonly List<RunningCalls> Watched = [];
    private static bool isRunning;

    /// <summary>Call this whenever a handle's timeout changes.</summary>
    public static void Watch(RunningCalls calls)
    {
        lock (Watched)
        {
            if (!Watched.Contains(calls))
            {
                Watched.Add(calls);
            }

            if (!isRunning)
            {
                new Thread(Run) { IsBackground = true, Name = "sc timeouts" }.Start();
                isRunning = true;
            }

            Monitor.Pulse(Watched);
        }
    }

    private static void Run()
    {
        lock (Watched)
        {
            for (long next; (next = StopOverdue()) != RunningCall.NoDeadline;)
            {
                double milliseconds = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), next).TotalMilliseconds;
                Monitor.Wait(Watched, (int)Math.Clamp(Math.Ceiling(milliseconds), 1, int.MaxValue));
            }

            isRunning = false;
        }
    }

    private static long StopOverdue()
    {
        long now = Stopwatch.GetTimestamp();
        long earliest = RunningCall.NoDeadline;
        for (int i = Watched.Count - 1; i >= 0; i--)
        {
            long next = Watched[i].StopOverdue(now);
            earliest = Math.Min(earliest, next);
            if (next == RunningCall.NoDeadline)
            {
                Watched.RemoveAt(i);
            }
        }

        return earliest;
    }
}
