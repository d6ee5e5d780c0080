using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The leapfrog paths of N assets, at most four, with one state in each lane. The lanes share a mesh, scaled to each one's time left.
/// </summary>
internal sealed class LanePath<V, N>(Arena arena, SeparableFrame<V> frame)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    public const int MostSteps = 160;

    private readonly Row storage = arena.Row((MostSteps + 1) * LaneNode<V, N>.Size * V.Count);
    private readonly Matrix coarse = arena.Matrix(MostSteps + 1, 2 * N.Value * V.Count);

    // Each step's share of the time left, with a zero before the first and after the last.
    private readonly Row shares = arena.Row(MostSteps + 2);

    public Investor Investor => frame.Investor;

    public Registers<V> Correlation { get; } = LaneAlgebra<V, N>.Broadcast(arena, frame.Covariance);

    public Registers<V> Precision { get; } = LaneAlgebra<V, N>.Broadcast(arena, frame.Precision);

    public V TimeLeft { get; private set; }

    public int Steps { get; private set; }

    /// <summary>A mask of the lanes that have not failed.</summary>
    public V Sound { get; set; }

    public LaneNode<V, N> this[int node]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(storage.AsRegisters<V>().Slice(node * LaneNode<V, N>.Size, LaneNode<V, N>.Size));
    }

    [MethodImpl(AggressiveInlining)]
    public V HalfStep(int step) => TimeLeft * V.All(shares[step + 1] / 2);

    /// <summary>Starts new paths from the first node's positions, which the caller has written.</summary>
    public void Begin(V timeLeft)
    {
        TimeLeft = timeLeft;
        Steps = 0;
        Sound = V.Greater(timeLeft, V.Zero);
    }

    /// <summary>Moves to a mesh of the family, with the paths interpolated from the mesh before.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Refine(in Mesh mesh, int steps)
    {
        Matrix fine = storage.Reshape(0, steps + 1, coarse.Columns, LaneNode<V, N>.Size * V.Count);
        if (Steps == 0)
        {
            this[0].Momentum.First(N.Value).Clear();
            fine.RepeatFirstRow();
        }
        else
        {
            fine.Slice(0, Steps + 1).CopyTo(coarse);
            fine.Slice(1, steps).Clear();
            Interpolation<V>.AddParabolic(coarse.Slice(0, Steps + 1), 1, fine);
        }

        Steps = steps;
        (mesh with { TimeLeft = 1 }).WriteSteps(steps, shares.Slice(1, steps + 1));
        for (int j = 0; j < steps; j++)
        {
            LaneNode<V, N> start = this[j];
            LaneNode<V, N> end = this[j + 1];
            for (int i = 0; i < N.Value; i++)
            {
                start.HalfMomentum[i] = V.All(0.5) * (start.Momentum[i] + end.Momentum[i]);
            }
        }
    }

    /// <summary>Evaluates the model at every node. A lane that has left the domain fails.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Evaluate()
    {
        V k = V.All(frame.Investor.K);
        V sound = Sound;
        for (int j = 0; j <= Steps; j++)
        {
            LaneNode<V, N> node = this[j];
            for (int i = 0; i < N.Value; i++)
            {
                SeparableFrame<V>.Terms terms = frame.At(i, node.Position[i], oneAsset: true);
                sound &= terms.Inside;
                node.Sharpe[i] = terms.Sharpe;
                node.Sharpe1[i] = terms.Sharpe1;
                node.Sharpe2[i] = terms.Sharpe2;
                node.Sharpe3[i] = terms.Sharpe3;
                node.Drift[i] = V.MultiplyAdd(k, terms.Sharpe, terms.Financing);
                node.Drift1[i] = V.MultiplyAdd(k, terms.Sharpe1, terms.Financing1);
                node.Slope[i] = terms.Slope;
                node.Slope1[i] = terms.Slope1;
            }

            for (int i = 0; i < N.Value; i++)
            {
                node.Myopic[i] = LaneAlgebra<V, N>.RowDot(Precision, i, node.Sharpe);
            }
        }

        Sound = sound;
    }
}
