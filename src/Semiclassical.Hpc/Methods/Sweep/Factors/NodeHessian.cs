using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// P at the node where a core holds the path: diag(own) ∓ Zᵀ C Z, with the upper sign for γ above 1. Z has a row for each channel and
/// factor: the channel's shape, which is what it reads as each asset's path follows a unit move of that node, times the factor's row of Gᵀ.
/// </summary>
internal sealed class NodeHessian<V>(Arena arena, FactorForm factors, AssetSystems<V> assets, FullCore<V> core, int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix shapeRoom = arena.Matrix(2 * capacity, factors.Count);
    private readonly Row own = arena.Row(factors.Count);
    private readonly Registers<V> channelRoom = arena.Registers<V>(2 * capacity);
    private readonly Row lowRankDiagonal = arena.Row(factors.Count);
    private int node;

    private Matrix Shapes => shapeRoom.Slice(0, 2 * (assets.Steps - node));

    /// <summary>Fills the columns of a block of assets, from their parts of the core.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Fill(int heldNode, int firstAsset, in Matrix parts)
    {
        node = heldNode;
        Registers<V> shapes = channelRoom;
        Row entries = parts.Flat;
        for (int i = 0; i < parts.Columns; i += V.Count)
        {
            int asset = firstAsset + i;
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(asset)[heldNode..];
            V move = V.All(1 / Math.Sqrt(Math.Abs(assets.Coupling)));
            for (int j = 0; j < steps.Length; j++)
            {
                shapeRoom[2 * j].Store(asset, shapes[2 * j] = steps[j].Velocity.Followed * move);
                shapeRoom[(2 * j) + 1].Store(asset, shapes[(2 * j) + 1] = steps[j].Sharpe.Followed * move);
                move *= steps[j].Transition;
            }

            V form = V.Zero;
            for (int channel = 0, at = i; channel < 2 * steps.Length; channel++, at += parts.Stride)
            {
                V beside = V.Zero;
                for (int other = 0; other < channel; other++, at += parts.Stride)
                {
                    beside = V.MultiplyAdd(entries.Load<V>(at), shapes[other], beside);
                }

                form = V.MultiplyAdd(shapes[channel], V.MultiplyAdd(entries.Load<V>(at), shapes[channel], beside + beside), form);
            }

            own.Store(asset, steps[0].Hessian);
            lowRankDiagonal.Store(asset, V.All(-assets.SharpeSign) * form);
        }
    }

    /// <summary>Hands a filled P at the first node to the expansion.</summary>
    public void Write(Expansion result)
    {
        Rows<V>.AddScaled(own, 1, lowRankDiagonal, result.FactoredDiagonal);
        result.Factored!.Add(own, Shapes, core.Inverse, -assets.SharpeSign);
    }

    /// <summary>tr(ρP) of a filled P, with room for a row a channel of assets, and two of factors.</summary>
    public double Trace(in Matrix byAsset, in Matrix byFactor)
    {
        Matrix shapes = Shapes;
        Matrix scaled = byAsset.Slice(0, shapes.Rows);
        Matrix seen = byFactor.Slice(0, shapes.Rows);
        Matrix response = byFactor.Slice(shapes.Rows, shapes.Rows);
        double trace = TensorPrimitives.Sum<double>(own) + Rows<V>.Dot(lowRankDiagonal, factors.Own);
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            for (int channel = 0; channel < shapes.Rows; channel++)
            {
                Rows<V>.Multiply(shapes[channel], factors.Loadings[factor], scaled[channel]);
            }

            Kernels.Multiply(1, scaled, factors.WhitenedByColumn, seen, accumulate: false);
            seen.CopyTo(response);
            core.Apply(response);
            trace -= assets.SharpeSign * seen.Dot(response);
        }

        return trace;
    }
}
