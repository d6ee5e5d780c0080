using System.Runtime.InteropServices;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// One arena's memory, outside the collector's heap, so that taking it starts no collection. A <see cref="ModelMemory"/> frees it
/// promptly. Otherwise it is freed after the collection that takes its arena, and one is asked for when too much may be waiting.
/// No finalizer has a part in that, since a forked child has lost the thread that runs them.
/// </summary>
internal sealed unsafe class NativeBlocks
{
    private const long Allowance = 64 << 20;

    // The lock guards the fields of every instance too.
    private static readonly Lock Ledger = new();
    private static readonly HashSet<NativeBlocks> Unfreed = [];
    private static long held;
    private static long ceiling = Allowance;
    private static int collectionsSeen;

    private readonly List<nint> blocks = [];
    private WeakGCHandle<Lease> lease;
    private long bytes;

    private NativeBlocks()
    {
    }

    public bool IsFreed => !lease.IsAllocated;

    /// <summary>Gives an arena its memory, which lasts while the result is reachable, or until the blocks are freed.</summary>
    public static IArenaMemory Lend(out NativeBlocks blocks)
    {
        FreeAbandoned();
        blocks = new NativeBlocks();
        var lease = new Lease(blocks);
        blocks.lease = new(lease);
        lock (Ledger)
        {
            Unfreed.Add(blocks);
        }

        return lease;
    }

    /// <summary>Frees the blocks of the arenas that have been collected.</summary>
    public static void FreeAbandoned()
    {
        lock (Ledger)
        {
            int collections = GC.CollectionCount(0);
            if (collections == collectionsSeen)
            {
                return;
            }

            collectionsSeen = collections;
            foreach (NativeBlocks blocks in Unfreed)
            {
                if (!blocks.lease.TryGetTarget(out _))
                {
                    blocks.Free();
                }
            }
        }
    }

    /// <summary>A second call does nothing.</summary>
    public void Free()
    {
        lock (Ledger)
        {
            foreach (nint block in blocks)
            {
                NativeMemory.Free((void*)block);
            }

            blocks.Clear();
            lease.Dispose();
            Unfreed.Remove(this);
            Record(-bytes);
            bytes = 0;
        }
    }

    // True each time that the total passes twice its lowest level since the last time, plus the allowance.
    private static bool Record(long change)
    {
        held += change;
        bool isDue = held > ceiling;
        long fromHere = (2 * held) + Allowance;
        ceiling = isDue ? fromHere : Math.Min(ceiling, fromHere);
        return isDue;
    }

    private double* Allocate(int count)
    {
        long size = (long)count * sizeof(double);
        void* block = NativeMemory.AllocZeroed((nuint)size);
        bool collectionIsDue;
        lock (Ledger)
        {
            blocks.Add((nint)block);
            bytes += size;
            collectionIsDue = Record(size);
        }

        if (collectionIsDue)
        {
            GC.Collect();
            FreeAbandoned();
        }

        return (double*)block;
    }

    /// <summary>Only the arena holds this, so it is collected when the arena is.</summary>
    private sealed class Lease(NativeBlocks blocks) : IArenaMemory
    {
        public double* Allocate(int count) => blocks.Allocate(count);
    }
}
