using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Newton's method on a <see cref="LanePath{V, N}"/>: the recursion of <see cref="RiccatiSweep{V}"/> backward, with the residuals
/// carried along, and the moves forward. It has no safeguards; a lane that fails is solved again on its own.
/// </summary>
internal sealed class LaneNewton<V, N>(Arena arena, LanePath<V, N> path)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private const int MostIterations = 10;
    private const double SmallestSignificance = 1e-4;

    // Q, ρ⁻¹ − h m Q and G of the step in hand.
    private readonly Registers<V> kicked = arena.Registers<V>(N.Value * N.Value);
    private readonly Registers<V> system = arena.Registers<V>(N.Value * N.Value);
    private readonly Registers<V> propagator = arena.Registers<V>(N.Value * N.Value);
    private readonly Registers<V> shrink = arena.Registers<V>(N.Value);
    private readonly Registers<V> grow = arena.Registers<V>(N.Value);

    // The step's residuals in momentum and position, and the move that they cause before shrinking.
    private readonly Registers<V> momentumGap = arena.Registers<V>(N.Value);
    private readonly Registers<V> positionGap = arena.Registers<V>(N.Value);
    private readonly Registers<V> freeMove = arena.Registers<V>(N.Value);

    // The momentum at the step's end, with its Newton move.
    private readonly Registers<V> laterMomentum = arena.Registers<V>(N.Value);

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
        Leapfrog<V>.Curvature(momentum, k * node.Sharpe2[i], node.Sharpe2[i], node.Myopic[i]);

    [MethodImpl(AggressiveOptimization)]
    private void Backward()
    {
        LaneNode<V, N> last = path[path.Steps];
        last.Hessian.First(N.Value * N.Value).Clear();
        last.Momentum.First(N.Value).Clear();
        laterMomentum.First(N.Value).Clear();
        V value = V.Zero;
        V sound = path.Sound;
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            LaneNode<V, N> start = path[j];
            LaneNode<V, N> end = path[j + 1];
            V half = path.HalfStep(j);
            value += WriteResiduals(start, end, half);
            KickAtEnd(start, end, half);
            sound &= LaneAlgebra<V, N>.Solve(system, propagator);
            WriteMoves(start, end, half);
            KickAtStart(start, half);
        }

        // The first momentum takes its Newton step at once, as the holdings are read from it.
        laterMomentum.First(N.Value).CopyTo(path[0].Momentum.First(N.Value));
        Value = value;
        path.Sound = sound;
    }

    // Also writes the step's two scalings, and returns its part of S0.
    [MethodImpl(AggressiveOptimization)]
    private V WriteResiduals(LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        Registers<V> momentum = start.HalfMomentum;
        V mass = (half + half) * V.All(path.Investor.Coupling);
        for (int i = 0; i < N.Value; i++)
        {
            shrink[i] = Leapfrog<V>.Shrink(half, end.Drift1[i]);
            grow[i] = Leapfrog<V>.Grow(half, start.Drift1[i]);
            momentumGap[i] = (V.MultiplyAdd(half * end.Sharpe1[i], end.Myopic[i], laterMomentum[i]) * shrink[i]) - momentum[i];
        }

        V value = V.Zero;
        for (int i = 0; i < N.Value; i++)
        {
            V steering = mass * LaneAlgebra<V, N>.RowDot(path.Correlation, i, momentum);
            V miss = V.MultiplyAdd(half, start.Drift[i] + end.Drift[i], start.Position[i] - end.Position[i]);
            V potential = V.MultiplyAdd(start.Sharpe[i], start.Myopic[i], end.Sharpe[i] * end.Myopic[i]);
            value += (momentum[i] * V.MultiplyAdd(V.All(0.5), steering, miss)) + (V.All(0.5) * half * potential);
            positionGap[i] = V.MultiplyAdd(mass, LaneAlgebra<V, N>.RowDot(path.Correlation, i, momentumGap), miss + steering);
        }

        return value;
    }

    // Writes Q, and the system (ρ⁻¹ − h m Q) G = ρ⁻¹ with its right side in G's place.
    [MethodImpl(AggressiveOptimization)]
    private void KickAtEnd(LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        Registers<V> precision = path.Precision;
        V k = V.All(path.Investor.K);
        V mass = (half + half) * V.All(path.Investor.Coupling);
        for (int i = 0; i < N.Value; i++)
        {
            V rowFactor = half * end.Sharpe1[i];
            V rowShrink = shrink[i];
            for (int l = 0; l < N.Value; l++)
            {
                int at = (i * N.Value) + l;
                V entry = Leapfrog<V>.Kick(end.Hessian[at], rowFactor, end.Sharpe1[l], precision[at]) * rowShrink * shrink[l];
                kicked[at] = entry;
                system[at] = precision[at] - (mass * entry);
                propagator[at] = precision[at];
            }

            V diagonal = half * Curvature(end, start.HalfMomentum[i], k, i) * rowShrink * rowShrink;
            kicked[i * (N.Value + 1)] += diagonal;
            system[i * (N.Value + 1)] -= mass * diagonal;
        }
    }

    // The step's moves if its start stays where it is.
    [MethodImpl(AggressiveOptimization)]
    private void WriteMoves(LaneNode<V, N> start, LaneNode<V, N> end, V half)
    {
        for (int i = 0; i < N.Value; i++)
        {
            freeMove[i] = LaneAlgebra<V, N>.RowDot(propagator, i, positionGap);
        }

        for (int i = 0; i < N.Value; i++)
        {
            V halfMomentumMove = momentumGap[i] + LaneAlgebra<V, N>.RowDot(kicked, i, freeMove);
            V momentum = V.MultiplyAdd(grow[i], start.HalfMomentum[i], half * start.Sharpe1[i] * start.Myopic[i]);
            end.Move[i] = shrink[i] * freeMove[i];
            start.HalfMomentumMove[i] = halfMomentumMove;
            start.Momentum[i] = momentum;
            laterMomentum[i] = V.MultiplyAdd(grow[i], halfMomentumMove, momentum);
        }
    }

    // Writes P, and how the step's moves follow that of its start.
    [MethodImpl(AggressiveOptimization)]
    private void KickAtStart(LaneNode<V, N> start, V half)
    {
        Registers<V> precision = path.Precision;
        V k = V.All(path.Investor.K);
        for (int i = 0; i < N.Value; i++)
        {
            Registers<V> kickedRow = LaneAlgebra<V, N>.RowOf(kicked, i);
            V rowFactor = half * start.Sharpe1[i];
            for (int l = 0; l < N.Value; l++)
            {
                int at = (i * N.Value) + l;
                V gain = LaneAlgebra<V, N>.ColumnDot(propagator, l, kickedRow) * grow[l];
                start.Gain[at] = gain;
                start.Hessian[at] = Leapfrog<V>.Kick(grow[i] * gain, rowFactor, start.Sharpe1[l], precision[at]);
                start.Transition[at] = shrink[i] * propagator[at] * grow[l];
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
