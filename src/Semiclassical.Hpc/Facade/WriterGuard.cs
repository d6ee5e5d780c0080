using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Facade;

/// <summary>
/// Catches a second thread in an object that is for one at a time. It never waits: the second is turned away.
/// Its count is odd while a thread is inside, so a reader can also tell, without getting in the way, that it was disturbed.
/// </summary>
internal sealed class WriterGuard
{
    private int count;

    public bool TryEnter()
    {
        int even = Volatile.Read(ref count) & ~1;
        return Interlocked.CompareExchange(ref count, even + 1, even) == even;
    }

    /// <exception cref="InvalidOperationException">Another thread is inside.</exception>
    public void Enter()
    {
        if (!TryEnter())
        {
            throw new InvalidOperationException(Outcome.Busy.Reason);
        }
    }

    public void Leave() => Volatile.Write(ref count, count + 1);

    /// <summary>Reads something that only the thread inside writes, or gives the fallback if it may have been torn.</summary>
    public TResult Read<TSource, TResult>(TSource source, Func<TSource, TResult> read, TResult fallback)
    {
        int before = Volatile.Read(ref count);
        if ((before & 1) != 0)
        {
            return fallback;
        }

        TResult result = read(source);
        Volatile.ReadBarrier();
        return Volatile.Read(ref count) == before ? result : fallback;
    }
}
