namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Sums over the rows gᵢ of G that are weighted by the entries of gᵢgᵢᵀ. Half of those repeat, so each pair of factors has one column,
/// and each sum is one matrix product. The pairs are made for a block of columns of Gᵀ at a time, and never stored.
/// </summary>
internal sealed class PairProducts<V>(Arena arena, FactorForm factors)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The product's kernel takes a block this wide with no copy, and in one pass.</summary>
    public const int WidestBlock = 104;

    /// <summary>The entries of a block that stay in the second-level cache.</summary>
    private const int CachedEntries = 48 << 10;

    // The extra line takes the overrun of a row's last store.
    private readonly Row room = arena.Row(WidestBlock * (Simd.Pad(Triangle(factors.Rank)) + Simd.Padding));

    public int Pairs { get; } = Triangle(factors.Rank);

    /// <summary>The entries in the first rows of a lower triangle, which is also where the next row starts when it is packed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Triangle(int rows) => rows * (rows + 1) / 2;

    /// <summary>
    /// The width that cuts the columns into even blocks, each with this many rows of entries. A block should stay in the cache, but one
    /// much narrower than the pairs are many would spend its time on the sums.
    /// </summary>
    public static int BlockWidth(FactorForm factors, int rows)
    {
        int widest = Math.Clamp(Math.Max(CachedEntries / rows, Triangle(factors.Rank)), Simd.Padding, WidestBlock) & -Simd.Padding;
        int blocks = (factors.Count + widest - 1) / widest;
        return Simd.Pad((factors.Count + blocks - 1) / blocks);
    }

    /// <summary>sums[e, (a, b)] += Σᵢ entries[e, i] gᵢₐ gᵢᵦ, over a block from its first column on. The first block starts the sums.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Gather(int first, in Matrix entries, in Matrix sums)
    {
        Matrix pairs = room.Reshape(0, entries.Columns, Pairs, Simd.Pad(Pairs) + Simd.Padding);
        int rank = factors.Rank;
        for (int i = 0; i < pairs.Rows; i++)
        {
            Row g = factors.WhitenedByColumn[first + i];
            Row row = room.Slice(i * pairs.Stride, pairs.Stride);
            for (int a = 0, start = 0; a < rank; start += ++a)
            {
                V multiple = V.All(g[a]);
                for (int b = 0; b <= a; b += V.Count)
                {
                    row.Store(start + b, multiple * g.Load<V>(b));
                }
            }
        }

        Kernels.Multiply(1, entries, pairs, sums, accumulate: first > 0);
    }

    /// <summary>entries[e, i] = Σ sums[e, (a, b)] gᵢₐ gᵢᵦ over the pairs b ≤ a, for the same block.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Scatter(int first, in Matrix sums, in Matrix entries)
    {
        Matrix pairs = room.Reshape(0, Pairs, entries.Columns);
        Matrix g = factors.Whitened.Band(first, entries.Columns);
        for (int a = 0, pair = 0; a < g.Rows; a++)
        {
            for (int b = 0; b <= a; b++, pair++)
            {
                Rows<V>.Multiply(g[a], g[b], pairs[pair]);
            }
        }

        Kernels.Multiply(1, sums, pairs, entries, accumulate: false);
    }
}
