using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The exact core, of size 2 f N. Its first block is for the velocities' channels, step by step, and its second for θ's.</summary>
internal sealed class FullCore<V>(Arena arena, FactorForm factors, AssetSystems<V> assets, int capacity) : ICore<V>
    where V : unmanaged, ILanes<V>
{
    private readonly PairProducts<V> products = new(arena, factors);
    private readonly Matrix packed = arena.Matrix(PairProducts<V>.Triangle(2 * capacity), PairProducts<V>.Triangle(factors.Rank));
    private readonly Row blocks = arena.Row(checked(4 * SaddleMatrix.BlockLength(capacity * factors.Rank)));
    private readonly Matrix vectors = arena.Matrix(5, capacity * factors.Rank);
    private readonly Identity<V> identity = new(arena, capacity * factors.Rank);
    private readonly int rank = factors.Rank;
    private int firstStep;

    public SaddleMatrix Inverse => SaddleMatrix.In(blocks, Steps * rank);

    private int Steps => assets.Steps - firstStep;

    /// <summary>A row for each pair of channels, and a column for each pair of factors.</summary>
    private Matrix Packed => packed.Slice(0, PairProducts<V>.Triangle(2 * Steps));

    public bool Build() => Build(first: 0, relay: null);

    /// <summary>Builds it for the rest of the path, held at the start of a step. A relay that stops cuts it short.</summary>
    public bool Build(int first, Relay? relay)
    {
        firstStep = first;
        for (int asset = 0; asset < assets.Count; asset += assets.BlockWidth)
        {
            if (relay is { HasStopped: true })
            {
                return false;
            }

            products.Gather(asset, assets.ChannelCovariances(asset, first), Packed);
        }

        Unpack();
        int size = Steps * rank;
        return Inverse.Invert(assets.SharpeSign, blocks.Reshape(3 * SaddleMatrix.BlockLength(size), size, size), identity);
    }

    public void Apply(in Matrix channels)
    {
        Matrix parts = vectors.Band(0, Steps * rank);
        for (int channel = 0; channel < channels.Rows; channel++)
        {
            channels[channel].CopyTo(parts[channel % 2].Slice(channel / 2 * rank, rank));
        }

        Inverse.Multiply(parts[0], parts[1], parts[2], parts[3], parts[4]);
        for (int channel = 0; channel < channels.Rows; channel++)
        {
            parts[2 + (channel % 2)].Slice(channel / 2 * rank, rank).CopyTo(channels[channel]);
        }
    }

    /// <summary>Readies a built core for <see cref="Scatter"/>. Only the symmetric part of each f by f block counts there.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Pack()
    {
        SaddleMatrix inverse = Inverse;
        for (int later = 0, entry = 0; later < 2 * Steps; later++)
        {
            for (int earlier = 0; earlier <= later; earlier++, entry++)
            {
                // The inverse's cross block has the velocities in its rows.
                (int row, int column) = later % 2 == 0 ? (later, earlier) : (earlier, later);
                Matrix block = PartOf(inverse, row, column).Block(row / 2 * rank, column / 2 * rank, rank);
                Row pairs = packed[entry];
                for (int a = 0, pair = 0; a < block.Rows; a++)
                {
                    for (int b = 0; b < a; b++)
                    {
                        pairs[pair++] = block[a, b] + block[b, a];
                    }

                    pairs[pair++] = block[a, a];
                }
            }
        }
    }

    /// <summary>gᵢᵀ C gᵢ for each asset of a block: a symmetric matrix over its channels, packed.</summary>
    public Matrix Scatter(int firstAsset)
    {
        Matrix entries = assets.Entries(firstAsset, firstStep);
        products.Scatter(firstAsset, Packed, entries);
        return entries;
    }

    [MethodImpl(AggressiveInlining)]
    private static Matrix PartOf(in SaddleMatrix matrix, int channel, int other) => ((channel % 2) + (other % 2)) switch
    {
        0 => matrix.First,
        1 => matrix.Cross,
        _ => matrix.Second,
    };

    // Writes the matrix to invert, with θ's channels in the rows of the cross block.
    [MethodImpl(AggressiveOptimization)]
    private void Unpack()
    {
        SaddleMatrix matrix = Inverse;
        for (int kinds = 0; kinds < 3; kinds++)
        {
            (int rowKind, int columnKind) = (kinds > 0 ? 1 : 0, kinds > 1 ? 1 : 0);
            Matrix part = PartOf(matrix, rowKind, columnKind);
            for (int j = 0; j < Steps; j++)
            {
                UnpackRows((2 * j) + rowKind, columnKind, part.Slice(j * rank, rank));
            }
        }

        matrix.First.AddToDiagonal(1);
        matrix.Second.AddToDiagonal(assets.SharpeSign);
    }

    [MethodImpl(AggressiveOptimization)]
    private void UnpackRows(int channel, int columnKind, in Matrix rows)
    {
        for (int a = 0; a < rows.Rows; a++)
        {
            rows[a].Slice(rows.Stride - Simd.Padding, Simd.Padding).Clear();
        }

        for (int other = columnKind; other < 2 * Steps; other += 2)
        {
            Row pairs = packed[PairProducts<V>.Triangle(Math.Max(channel, other)) + Math.Min(channel, other)];
            Matrix block = rows.Block(0, other / 2 * rank, rank);
            for (int a = 0, pair = 0; a < block.Rows; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    block[a, b] = block[b, a] = -pairs[pair++];
                }
            }
        }
    }
}
