namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Scratch objects that threads borrow, with no lock. It makes one more whenever all are out, and never drops one,
/// so any number of threads stop allocating once they have all been in it together.
/// </summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private Slot? first;

    /// <summary>How many objects it has made.</summary>
    public int Count
    {
        get
        {
            int count = 0;
            for (Slot? slot = Volatile.Read(ref first); slot is not null; slot = Volatile.Read(ref slot.Next))
            {
                count++;
            }

            return count;
        }
    }

    /// <summary>Makes sure that it has this many objects.</summary>
    public void Reserve(int count)
    {
        for (int missing = count - Count; missing > 0; missing--)
        {
            Add().Dispose();
        }
    }

    /// <summary>Works on each object that is not out, in turn.</summary>
    public void ForEachFree<TState>(TState state, Action<T, TState> work)
    {
        for (Slot? slot = Volatile.Read(ref first); slot is not null; slot = Volatile.Read(ref slot.Next))
        {
            using Slot? taken = slot.TryTake() ? slot : null;
            if (taken is not null)
            {
                work(taken.Value, state);
            }
        }
    }

    /// <summary>The first free object, so that a lone thread always gets the one that it left warm.</summary>
    public Slot Rent()
    {
        for (Slot? slot = Volatile.Read(ref first); slot is not null; slot = Volatile.Read(ref slot.Next))
        {
            if (slot.TryTake())
            {
                return slot;
            }
        }

        return Add();
    }

    private Slot Add()
    {
        var added = new Slot(create());
        ref Slot? link = ref first;
        while (Interlocked.CompareExchange(ref link, added, null) is { } last)
        {
            link = ref last.Next;
        }

        return added;
    }

    /// <summary>One object of the pool. It is made already taken, and disposing gives it back.</summary>
    internal sealed class Slot(T value) : IDisposable
    {
        public Slot? Next;

        private int taken = 1;

        public T Value => value;

        public bool TryTake() => Volatile.Read(ref taken) == 0 && Interlocked.Exchange(ref taken, 1) == 0;

        public void Dispose() => Volatile.Write(ref taken, 0);
    }
}
