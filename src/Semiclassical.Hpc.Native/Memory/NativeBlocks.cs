using System.Runtime.InteropServices;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// One arena's memory, outside the collector's heap, so that taking it starts no collection. A <see cref="ModelMemory"/> frees it
/// promptly; otherwise the finalizer does, and a collection is asked for when too much may be waiting for one.
/// </summary>
internal sealed unsafe class NativeBlocks : IArenaMemory, IDisposable
{
    private const long Allowance = 64 << 20;

    private static readonly Lock Ledger = new();
    private static long held;
    private static long ceiling = Allowance;

    private readonly List<nint> blocks = [];
    private long bytes;

    ~NativeBlocks() => Free();

    public double* Allocate(int count)
    {
        long size = (long)count * sizeof(double);
        void* block = NativeMemory.AllocZeroed((nuint)size);
        blocks.Add((nint)block);
        bytes += size;
        if (Record(size))
        {
            GC.Collect();
        }

        return (double*)block;
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    // True each time that the total passes twice its lowest level since the last time, plus the allowance.
    private static bool Record(long change)
    {
        lock (Ledger)
        {
            held += change;
            bool isDue = held > ceiling;
            long fromHere = (2 * held) + Allowance;
            ceiling = isDue ? fromHere : Math.Min(ceiling, fromHere);
            return isDue;
        }
    }

    private void Free()
    {
        foreach (nint block in blocks)
        {
            NativeMemory.Free((void*)block);
        }

        blocks.Clear();
        Record(-bytes);
        bytes = 0;
    }
}
