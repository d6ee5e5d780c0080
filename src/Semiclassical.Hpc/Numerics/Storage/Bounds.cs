using System.Diagnostics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>The views' bounds checks. A release build leaves them out, so a view compiles to the same instructions as a pointer.</summary>
internal static class Bounds
{
    /// <summary>Requires that a run of entries lies within the first <paramref name="limit"/>.</summary>
    [Conditional("DEBUG")]
    public static void Check(long first, long count, long limit)
    {
        if (first < 0 || count < 0 || first + count > limit)
        {
            throw new UnreachableException($"{count} entries from index {first} do not fit in {limit}");
        }
    }
}
