using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>What an sc_feed pointer stands for.</summary>
internal sealed class Feed
{
    // Its own, because a feed outlives the models that it follows.
    private readonly ModelMemory memory = new();

    public Feed(Handle owner)
    {
        Owner = owner;
        using (memory.Record())
        {
            Source = owner.Policy.CreateFeed();
        }
    }

    public Handle Owner { get; }

    public PriceFeed Source { get; }

    public static Feed From(nint pointer) => GCHandle<Feed>.FromIntPtr(pointer).Target;

    public nint ToPointer() => GCHandle<Feed>.ToIntPtr(new(this));

    public static void Destroy(nint pointer)
    {
        using var root = GCHandle<Feed>.FromIntPtr(pointer);
        root.Target.memory.Free();
    }
}
