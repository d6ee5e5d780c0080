using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A rough core for the preconditioner, with no terms between factors. The factors are orthogonal, so those terms come only from how
/// the assets' systems differ, and mostly cancel. That leaves a matrix of size 2N for each factor, one to a lane.
/// </summary>
internal sealed class FactorwiseCore<V>(Arena arena, Matrix squaredLoadings, AssetSystems<V> assets, int capacity) : ICore<V>
    where V : unmanaged, ILanes<V>
{
    // L and the inverse of Δ in L Δ Lᵀ, as a packed lower triangle.
    private readonly Matrix packed = arena.Matrix(PairProducts<V>.Triangle(2 * capacity), squaredLoadings.Columns);
    private readonly Registers<V> scaledRow = arena.Registers<V>(2 * capacity);

    /// <summary>It never fails: a preconditioner that is too poor shows as an iteration that diverges.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Build()
    {
        for (int asset = 0; asset < assets.Count; asset += assets.BlockWidth)
        {
            Matrix entries = assets.ChannelCovariances(asset, firstStep: 0);
            Kernels.Multiply(-1, entries, squaredLoadings.Slice(asset, entries.Columns), packed.Slice(0, entries.Rows), accumulate: asset > 0);
        }

        for (int factor = 0; factor < packed.Columns; factor += V.Count)
        {
            Decompose(factor);
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Apply(in Matrix channels)
    {
        Matrix lower = packed;
        for (int factor = 0; factor < lower.Columns; factor += V.Count)
        {
            for (int row = 0; row < channels.Rows; row++)
            {
                int start = PairProducts<V>.Triangle(row);
                V sum = channels[row].Load<V>(factor);
                for (int k = 0; k < row; k++)
                {
                    sum -= lower[start + k].Load<V>(factor) * channels[k].Load<V>(factor);
                }

                channels[row].Store(factor, sum);
            }

            for (int row = channels.Rows - 1; row >= 0; row--)
            {
                V sum = channels[row].Load<V>(factor) * lower[PairProducts<V>.Triangle(row) + row].Load<V>(factor);
                for (int k = channels.Rows - 1; k > row; k--)
                {
                    sum -= lower[PairProducts<V>.Triangle(k) + row].Load<V>(factor) * channels[k].Load<V>(factor);
                }

                channels[row].Store(factor, sum);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Decompose(int factor)
    {
        Matrix lower = packed;
        Registers<V> scaled = scaledRow;
        for (int row = 0; row < 2 * assets.Steps; row++)
        {
            int start = PairProducts<V>.Triangle(row);
            V pivot = lower[start + row].Load<V>(factor) + V.All(row % 2 == 0 ? 1 : assets.SharpeSign);
            for (int column = 0; column < row; column++)
            {
                int above = PairProducts<V>.Triangle(column);
                V entry = lower[start + column].Load<V>(factor);
                for (int k = 0; k < column; k++)
                {
                    entry -= scaled[k] * lower[above + k].Load<V>(factor);
                }

                V multiplier = entry * lower[above + column].Load<V>(factor);
                scaled[column] = entry;
                lower[start + column].Store(factor, multiplier);
                pivot -= multiplier * entry;
            }

            lower[start + row].Store(factor, V.All(1) / pivot);
        }
    }
}
