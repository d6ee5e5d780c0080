using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>The vectors that one tick works in: rows of a matrix on its stack, or in its feed.</summary>
internal readonly struct TickRows
{
    public const int Count = Point.Vectors + 3 + PullMotion.Vectors;

    private readonly Matrix storage;

    [MethodImpl(AggressiveInlining)]
    public TickRows(Matrix storage)
    {
        // The stack is not zeroed, and loops over registers run into the padding.
        this.storage = storage;
        for (int row = 0; row < Count - PullMotion.Vectors; row++)
        {
            storage[row].Slice(storage.Stride - Simd.Padding, Simd.Padding).Clear();
        }
    }

    public Point Point => new(storage);

    /// <summary>δξ: the point's position less the solve's.</summary>
    public Row Move => storage[Point.Vectors];

    /// <summary>What that move adds to the hedge.</summary>
    public Row Response => storage[Point.Vectors + 1];

    /// <summary>The hedge, then the exposures that include it, and at last the holdings.</summary>
    public Row Result => storage[Point.Vectors + 2];

    /// <summary>A trade's copy of <see cref="Trader.Motion"/>.</summary>
    public PullMotion Motion => new(storage.Slice(Point.Vectors + 3, PullMotion.Vectors));
}
