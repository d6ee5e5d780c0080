using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// The arenas made while one model was built, solved and read. Once the model is replaced and the calls that could see it have
/// returned, they are freed with no collection, which would pause every tick. So no arena may be carried from one model to the next.
/// </summary>
internal sealed class ModelMemory
{
    private static readonly Queue<(ulong Epoch, ModelMemory Memory)> Retired = [];

    [ThreadStatic]
    private static ModelMemory? recording;

    private readonly List<NativeBlocks> arenas = [];

    /// <summary>Makes every later arena take native memory.</summary>
    public static void Install() => Arena.NewMemory = () =>
    {
        IArenaMemory memory = NativeBlocks.Lend(out NativeBlocks blocks);
        recording?.Add(blocks);
        return memory;
    };

    /// <summary>Frees the retired models that no running call can be reading.</summary>
    public static void FreeRetired()
    {
        lock (Retired)
        {
            ulong oldestCall = Shim.OldestEpoch();
            while (Retired.TryPeek(out (ulong Epoch, ModelMemory Memory) next) && next.Epoch <= oldestCall)
            {
                Retired.Dequeue().Memory.Free();
            }
        }
    }

    /// <summary>Takes in the arenas that this thread makes until the result is disposed.</summary>
    public Recording Record()
    {
        FreeRetired();
        return RecordMore();
    }

    /// <summary>The same for a model that is in use. It takes no lock.</summary>
    public Recording RecordMore()
    {
        recording = this;
        return default;
    }

    /// <summary>Call this once no new call can reach the model.</summary>
    public void Retire()
    {
        lock (Retired)
        {
            ulong epoch = Shim.AdvanceEpoch();

            // After this, a call on another thread has either shown its epoch, or will find that the model is gone.
            Interlocked.MemoryBarrierProcessWide();
            Retired.Enqueue((epoch, this));
        }

        FreeRetired();
    }

    /// <summary>Frees the arenas at once, which is safe only if no other thread can be reading them.</summary>
    public void Free()
    {
        foreach (NativeBlocks blocks in arenas)
        {
            blocks.Free();
        }
    }

    // Some solves make arenas and drop them. Those that a collection has freed need no record.
    private void Add(NativeBlocks blocks)
    {
        if (arenas.Count == arenas.Capacity)
        {
            arenas.RemoveAll(arena => arena.IsFreed);
        }

        arenas.Add(blocks);
    }

    internal readonly struct Recording : IDisposable
    {
        public void Dispose() => recording = null;
    }
}
