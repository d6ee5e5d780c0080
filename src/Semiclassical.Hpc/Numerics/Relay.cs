using System.Runtime.ExceptionServices;

namespace Semiclassical.Hpc.Numerics;

/// <summary>A sequence of legs, of which any may turn out to be the last. Legs start in order and finish in order.</summary>
internal interface IRelayWork
{
    /// <summary>The leg before has started, and the one before that has finished.</summary>
    void Start(int leg);

    /// <summary>The long part, which may overlap any part of the legs beside it.</summary>
    void Run(int leg);

    /// <summary>False if this leg is the last. The next may have started even so, and must leave no trace until it finishes.</summary>
    bool Finish(int leg);
}

/// <summary>
/// Shares a sequence of legs between the caller and one thread of the pool: whichever is free takes the next, before knowing that it
/// is needed. It allocates nothing, and never waits for a pool thread that has not started.
/// </summary>
internal sealed class Relay(IRelayWork work) : IThreadPoolWorkItem
{
    private const int SpinsBeforeSleeping = 2000;

    private Invitation invitation;
    private volatile bool isQueued;
    private volatile bool hasStopped;
    private volatile Exception? fault;
    private int taken;
    private int started;
    private int finished;

    private enum Invitation
    {
        None,
        Open,
        Accepted,
    }

    /// <summary>Whether the last leg has finished, so that one still running may give up.</summary>
    public bool HasStopped => hasStopped;

    /// <summary>Runs legs until one is the last. Whatever they throw, on either thread, is thrown here.</summary>
    public void Run(bool shared, int firstLeg = 0)
    {
        hasStopped = false;
        if (shared)
        {
            RunShared(firstLeg);
            return;
        }

        int leg = firstLeg;
        do
        {
            work.Start(leg);
            work.Run(leg);
        }
        while (work.Finish(leg++));
    }

    void IThreadPoolWorkItem.Execute()
    {
        isQueued = false;
        if (Interlocked.CompareExchange(ref invitation, Invitation.Accepted, Invitation.Open) == Invitation.Open)
        {
            TakeLegs();
            Interlocked.Exchange(ref invitation, Invitation.None);
        }
    }

    private void RunShared(int firstLeg)
    {
        taken = firstLeg;
        started = firstLeg;
        finished = firstLeg;
        fault = null;
        Interlocked.Exchange(ref invitation, Invitation.Open);
        if (!isQueued)
        {
            isQueued = true;
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        TakeLegs();
        for (SpinWait wait = default; Interlocked.CompareExchange(ref invitation, Invitation.None, Invitation.Open) == Invitation.Accepted;)
        {
            wait.SpinOnce(SpinsBeforeSleeping);
        }

        if (fault is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private void TakeLegs()
    {
        try
        {
            while (TakeLeg(Interlocked.Increment(ref taken) - 1))
            {
            }
        }
        catch (Exception failure)
        {
            // On a pool thread it would end the process.
            fault = failure;
        }

        hasStopped = true;
    }

    private bool TakeLeg(int leg)
    {
        if (!AwaitTurn(ref started, leg))
        {
            return false;
        }

        work.Start(leg);
        Volatile.Write(ref started, leg + 1);
        work.Run(leg);
        if (!AwaitTurn(ref finished, leg) || !work.Finish(leg))
        {
            return false;
        }

        Volatile.Write(ref finished, leg + 1);
        return true;
    }

    // False if the relay stops first.
    private bool AwaitTurn(ref int turn, int leg)
    {
        for (SpinWait wait = default; !hasStopped && Volatile.Read(ref turn) != leg;)
        {
            wait.SpinOnce(SpinsBeforeSleeping);
        }

        return !hasStopped;
    }
}
