using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Newton's method on a <see cref="LanePath{V, N}"/>: the recursion of <see cref="RiccatiSweep{V, M, TScheme}"/> backward, with the residuals
/// carried along, and the moves forward. It has no safeguards; a lane that fails is solved again on its own.
/// </summary>
internal sealed class LaneNewton<V, N>(Arena arena, LanePath<V, N> path)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private const int MostIterations = 10;
    private const double SmallestSignificance = 1e-4;

    private readonly double coupling = path.Investor.Coupling;
    private readonly double investorK = path.Investor.K;
    private readonly LaneStep<V, N> scratch = new(arena.Registers<V>(LaneStep<V, N>.Size));

    /// <summary>S0.</summary>
    public V Value { get; private set; }

    /// <summary>Solves on the path's mesh, and returns the iterations taken.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int Solve(double tolerance)
    {
        V settled = V.Zero;
        int iterations = 0;
        for (; iterations < MostIterations && (path.Sound.SignBits() & ~settled.SignBits()) != 0; iterations++)
        {
            path.Evaluate();
            Backward();
            settled = V.Greater(V.All(tolerance) * Significance(), Forward());
        }

        path.Sound &= settled;
        return iterations;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Curvature(LaneNode<V, N> node, V momentum, V k, int i) =>
        StepTerms<V>.Curvature(momentum, k * node.Sharpe2[i], node.Sharpe2[i], node.Myopic[i]);

    [MethodImpl(AggressiveOptimization)]
    private void Backward()
    {
        LaneStep<V, N> step = scratch;
        LaneNode<V, N> last = path[path.Steps];
        last.Hessian.First(N.Value * N.Value).Clear();
        last.Momentum.First(N.Value).Clear();
        step.LaterMomentum.First(N.Value).Clear();
        V value = V.Zero;
        V sound = path.Sound;
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            LaneNode<V, N> start = path[j];
            LaneNode<V, N> end = path[j + 1];
            V half = path.HalfStep(j);
            value += WriteResiduals(step, start, end, half);
            KickAtEnd(step, start, end, half);
            sound &= LaneAlgebra<V, N>.Solve(step.System, step.Propagator);
            WriteMoves(step, start, end, half);
            KickAtStart(step, start, half);
        }

        // The first momentum takes its Newton step at once, as the holdings are read from it.
        step.LaterMomentum.First(N.Value).CopyTo(path[0].Momentum.First(N.Value));
        Value = value;
        path.Sound = sound;
    }

    // Also writes the step's two scalings, and returns its part of S0.
    [MethodImpl(AggressiveInlining)]
    private V WriteResiduals(LaneStep<V, N> step, LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        Registers<V> correlation = path.Correlation;
        Registers<V> momentum = start.HalfMomentum;
        V mass = (half + half) * V.All(coupling);
        for (int i = 0; i < N.Value; i++)
        {
            step.Shrink[i] = StepTerms<V>.Shrink(half, end.Drift1[i]);
            step.Grow[i] = StepTerms<V>.Grow(half, start.Drift1[i]);
            step.MomentumGap[i] = (V.MultiplyAdd(half * end.Sharpe1[i], end.Myopic[i], step.LaterMomentum[i]) * step.Shrink[i]) - momentum[i];
        }

        V value = V.Zero;
        for (int i = 0; i < N.Value; i++)
        {
            V steering = mass * LaneAlgebra<V, N>.RowDot(correlation, i, momentum);
            V miss = V.MultiplyAdd(half, start.Drift[i] + end.Drift[i], start.Position[i] - end.Position[i]);
            V potential = V.MultiplyAdd(start.Sharpe[i], start.Myopic[i], end.Sharpe[i] * end.Myopic[i]);
            value += (momentum[i] * V.MultiplyAdd(V.All(0.5), steering, miss)) + (V.All(0.5) * half * potential);
            step.PositionGap[i] = V.MultiplyAdd(mass, LaneAlgebra<V, N>.RowDot(correlation, i, step.MomentumGap), miss + steering);
        }

        return value;
    }

    // Writes Q, and the system (ρ⁻¹ − h m Q) G = ρ⁻¹ with its right side in G's place.
    [MethodImpl(AggressiveInlining)]
    private void KickAtEnd(LaneStep<V, N> step, LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        Registers<V> precision = path.Precision;
        V k = V.All(investorK);
        V mass = (half + half) * V.All(coupling);
        for (int i = 0; i < N.Value; i++)
        {
            V rowFactor = half * end.Sharpe1[i];
            V rowShrink = step.Shrink[i];
            for (int l = 0; l < N.Value; l++)
            {
                int at = (i * N.Value) + l;
                V entry = StepTerms<V>.Kick(end.Hessian[at], rowFactor, end.Sharpe1[l], precision[at]) * rowShrink * step.Shrink[l];
                step.Kicked[at] = entry;
                step.System[at] = precision[at] - (mass * entry);
                step.Propagator[at] = precision[at];
            }

            V diagonal = half * Curvature(end, start.HalfMomentum[i], k, i) * rowShrink * rowShrink;
            step.Kicked[i * (N.Value + 1)] += diagonal;
            step.System[i * (N.Value + 1)] -= mass * diagonal;
        }
    }

    // The step's moves if its start stays where it is.
    [MethodImpl(AggressiveInlining)]
    private static void WriteMoves(LaneStep<V, N> step, LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        for (int i = 0; i < N.Value; i++)
        {
            step.FreeMove[i] = LaneAlgebra<V, N>.RowDot(step.Propagator, i, step.PositionGap);
        }

        for (int i = 0; i < N.Value; i++)
        {
            V halfMomentumMove = step.MomentumGap[i] + LaneAlgebra<V, N>.RowDot(step.Kicked, i, step.FreeMove);
            V momentum = V.MultiplyAdd(step.Grow[i], start.HalfMomentum[i], half * start.Sharpe1[i] * start.Myopic[i]);
            end.Move[i] = step.Shrink[i] * step.FreeMove[i];
            start.HalfMomentumMove[i] = halfMomentumMove;
            start.Momentum[i] = momentum;
            step.LaterMomentum[i] = V.MultiplyAdd(step.Grow[i], halfMomentumMove, momentum);
        }
    }

    // Writes P, and how the step's moves follow that of its start.
    [MethodImpl(AggressiveInlining)]
    private void KickAtStart(LaneStep<V, N> step, LaneNode<V, N> start, V half)
    {
        Registers<V> precision = path.Precision;
        V k = V.All(investorK);
        for (int i = 0; i < N.Value; i++)
        {
            Registers<V> kickedRow = LaneAlgebra<V, N>.RowOf(step.Kicked, i);
            V rowFactor = half * start.Sharpe1[i];
            for (int l = 0; l < N.Value; l++)
            {
                int at = (i * N.Value) + l;
                V gain = LaneAlgebra<V, N>.ColumnDot(step.Propagator, l, kickedRow) * step.Grow[l];
                start.Gain[at] = gain;
                start.Hessian[at] = StepTerms<V>.Kick(step.Grow[i] * gain, rowFactor, start.Sharpe1[l], precision[at]);
                start.Transition[at] = step.Shrink[i] * step.Propagator[at] * step.Grow[l];
            }

            start.Hessian[i * (N.Value + 1)] += half * Curvature(start, start.HalfMomentum[i], k, i);
        }
    }

    // The myopic holdings against the noise over the time left, up to 1: where they are small, the path must be found more closely.
    private V Significance()
    {
        Registers<V> myopic = path[0].Myopic;
        V size = V.Sqrt(LaneAlgebra<V, N>.RowDot(myopic, 0, myopic) * path.TimeLeft);
        return V.Min(size + V.All(SmallestSignificance), V.All(1));
    }

    // Applies the moves, and returns their size against the noise over the time left; NaN if any is.
    [MethodImpl(AggressiveOptimization)]
    private V Forward()
    {
        V positionMoves = V.Zero;
        V momentumMoves = V.Zero;
        V momenta = V.Zero;
        path[0].Move.First(N.Value).Clear();
        for (int j = 0; j < path.Steps; j++)
        {
            LaneNode<V, N> start = path[j];
            LaneNode<V, N> end = path[j + 1];
            for (int i = 0; i < N.Value; i++)
            {
                V move = end.Move[i] + LaneAlgebra<V, N>.RowDot(start.Transition, i, start.Move);
                V kick = start.HalfMomentumMove[i] + LaneAlgebra<V, N>.RowDot(start.Gain, i, start.Move);
                V momentum = start.HalfMomentum[i] + kick;
                end.Move[i] = move;
                end.Position[i] += move;
                start.HalfMomentum[i] = momentum;
                positionMoves += V.Abs(move);
                momentumMoves += V.Abs(kick);
                momenta += V.Abs(momentum);
            }
        }

        V noise = V.Sqrt(path.TimeLeft);
        V steps = V.All(path.Steps);
        return (positionMoves / (noise * steps)) + (momentumMoves / (momenta + (steps / noise)));
    }
}
