using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>The assets that no limit holds, with the Cholesky factor of their covariance. An asset joins or leaves in O(n²).</summary>
internal sealed class FreeSet(Arena arena, int size)
{
    private readonly Matrix factor = arena.Matrix(size, size), column = arena.Matrix(1, size);
    private readonly int[] members = new int[size];

    public int Count { get; private set; }

    public int this[int slot] => members[slot];

    public void Clear() => Count = 0;

    public void Add(int asset, Matrix covariance)
    {
        Span<double> entries = column[0].Span[..Count];
        for (int slot = 0; slot < Count; slot++)
        {
            entries[slot] = covariance[asset, members[slot]];
        }

        Kernels.SolveTransposed(factor, entries);
        double pivot = covariance[asset, asset];
        for (int slot = 0; slot < Count; slot++)
        {
            factor[slot, Count] = entries[slot];
            pivot -= entries[slot] * entries[slot];
        }

        factor[Count, Count] = Math.Sqrt(pivot);
        members[Count++] = asset;
    }

    public void RemoveAt(int slot)
    {
        members.AsSpan((slot + 1)..Count).CopyTo(members.AsSpan(slot));
        for (int row = 0; row < Count; row++)
        {
            factor[row].Span[(slot + 1)..Count].CopyTo(factor[row].Span[slot..]);
        }

        // Closing the gap leaves one entry below each later diagonal, which a rotation removes.
        Count--;
        for (int row = slot; row < Count; row++)
        {
            Row upper = factor[row], lower = factor[row + 1];
            double length = double.Hypot(upper[row], lower[row]), cosine = upper[row] / length, sine = lower[row] / length;
            for (int j = row; j < Count; j++)
            {
                (upper[j], lower[j]) = ((cosine * upper[j]) + (sine * lower[j]), (cosine * lower[j]) - (sine * upper[j]));
            }
        }
    }

    /// <summary>Multiplies a vector, one entry a slot, by the inverse of the members' covariance.</summary>
    public void Solve(Row vector) => Kernels.SolveFactored(factor, vector.Span[..Count]);
}
