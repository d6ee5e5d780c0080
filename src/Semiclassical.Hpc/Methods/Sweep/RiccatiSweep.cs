using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The backward sweep for P = ∇²S0, the leapfrog form of −Ṗ = U + b′P + P b′ + m P ρ P with U = H_ξξ. One step, from P⁺ at its end:
/// <code>
///   Q = shrink (P⁺ + (h/2) U) shrink        half a kick
///   G = (ρ⁻¹ − h m Q)⁻¹ ρ⁻¹                 the drift, whose propagator is G
///   P = grow Q G grow + (h/2) U             the other half
/// </code>
/// The step's transition matrix is diag(shrink) G diag(grow).
/// </summary>
internal sealed class RiccatiSweep<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix hessians = arena.Matrix((capacity + 1) * frame.Count, frame.Count);
    private readonly Matrix propagators = arena.Matrix(capacity * frame.Count, frame.Count);
    private readonly Matrix kicked = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix system = arena.Matrix(frame.Count, frame.Count);
    private readonly Row startDiagonal = arena.Row(frame.Count);
    private readonly Row endDiagonal = arena.Row(frame.Count);

    /// <summary>1 + (h/2) b′ at each step's start.</summary>
    public Matrix Grow { get; } = arena.Matrix(capacity, frame.Count);

    /// <summary>1 / (1 − (h/2) b′) at each step's end.</summary>
    public Matrix Shrink { get; } = arena.Matrix(capacity, frame.Count);

    /// <summary>∫ tr(ρP) ds.</summary>
    public double TraceIntegral { get; private set; }

    public Matrix Hessian(int node) => hessians.Slice(node * frame.Count, frame.Count);

    public Matrix Propagator(int step) => propagators.Slice(step * frame.Count, frame.Count);

    /// <summary>
    /// False where a factorisation fails: the mesh is too coarse, or there is a conjugate point.
    /// A convex sweep drops the terms of U that can cause that, and serves only to give a descent direction.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Run(LeapfrogPath<V> path, bool convex = false)
    {
        double denseShare = convex && frame.Investor.Coupling > 0 ? 0 : 1;
        double diagonalShare = convex ? 0 : 1;
        Hessian(path.Steps).Flat.Clear();
        TraceIntegral = 0;
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            double half = path.Step(j) / 2;
            WriteDiagonals(path, j, half, diagonalShare * half);
            KickAtEnd(j, path.Model.Sharpe1[j + 1], denseShare * half, path.Step(j));
            if (!frame.Algebra.SolvePositiveDefinite(system, Propagator(j)))
            {
                return false;
            }

            frame.Algebra.MultiplySymmetric(kicked, Propagator(j), Hessian(j));
            TraceIntegral += path.Weight(j) * KickAtStart(j, path.Model.Sharpe1[j], denseShare * half);
        }

        return true;
    }

    /// <summary>Multiplies a vector in place by a step's transposed transition matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void PullBack(int step, Row vector, Row scratch)
    {
        Rows<V>.Multiply(vector, Shrink[step], scratch);
        Kernels.RowTimes(scratch, Propagator(step), vector);
        Rows<V>.Multiply(vector, Grow[step], vector);
    }

    // The step's two scalings, and the diagonal part of (h/2) U as it enters Q and P.
    [MethodImpl(AggressiveOptimization)]
    private void WriteDiagonals(LeapfrogPath<V> path, int step, double halfStep, double diagonalWeight)
    {
        Coefficients model = path.Model;
        int end = step + 1;
        V half = V.All(halfStep);
        V weight = V.All(diagonalWeight);
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V momentum = path.HalfMomenta[step].Load<V>(i);
            V shrink = Leapfrog<V>.Shrink(half, model.Drift1[end].Load<V>(i));
            Shrink[step].Store(i, shrink);
            Grow[step].Store(i, Leapfrog<V>.Grow(half, model.Drift1[step].Load<V>(i)));
            startDiagonal.Store(i, weight * Curvature(model, step, i, momentum));
            endDiagonal.Store(i, weight * Curvature(model, end, i, momentum) * shrink * shrink);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Curvature(Coefficients model, int node, int i, V momentum) =>
        Leapfrog<V>.Curvature(momentum, model.Drift2[node].Load<V>(i), model.Sharpe2[node].Load<V>(i), model.Weighted[node].Load<V>(i));

    // Writes Q, and the system (ρ⁻¹ − h m Q) G = ρ⁻¹ with its right side in G's place.
    [MethodImpl(AggressiveOptimization)]
    private void KickAtEnd(int step, Row sharpe1, double denseWeight, double length)
    {
        int n = frame.Count;
        int stride = frame.Stride;
        double mass = length * frame.Investor.Coupling;
        Row shrink = Shrink[step];
        Row precisions = frame.Precision.Flat;
        Row later = Hessian(step + 1).Flat;
        Row q = kicked.Flat;
        Row left = system.Flat;
        Row right = Propagator(step).Flat;
        for (int r = 0; r < n; r++)
        {
            V rowFactor = V.All(denseWeight * sharpe1[r]);
            V rowShrink = V.All(shrink[r]);
            for (int i = 0, at = r * stride; i < n; i += V.Count, at += V.Count)
            {
                V precision = precisions.Load<V>(at);
                V entry = Leapfrog<V>.Kick(later.Load<V>(at), rowFactor, sharpe1.Load<V>(i), precision) * (rowShrink * shrink.Load<V>(i));
                q.Store(at, entry);
                left.Store(at, V.MultiplyAdd(V.All(-mass), entry, precision));
                right.Store(at, precision);
            }
        }

        for (int r = 0, at = 0; r < n; r++, at += stride + 1)
        {
            q[at] += endDiagonal[r];
            left[at] -= mass * endDiagonal[r];
        }
    }

    // Turns Q G into P, and returns tr(ρP).
    [MethodImpl(AggressiveOptimization)]
    private double KickAtStart(int step, Row sharpe1, double denseWeight)
    {
        int n = frame.Count;
        int stride = frame.Stride;
        Row grow = Grow[step];
        Row precisions = frame.Precision.Flat;
        Row correlations = frame.Covariance.Flat;
        Row hessian = Hessian(step).Flat;
        V trace = V.Zero;
        double diagonalTrace = 0;
        for (int r = 0; r < n; r++)
        {
            V rowFactor = V.All(denseWeight * sharpe1[r]);
            V rowGrow = V.All(grow[r]);
            V rowTrace = V.Zero;
            for (int i = 0, at = r * stride; i < n; i += V.Count, at += V.Count)
            {
                V grown = hessian.Load<V>(at) * rowGrow * grow.Load<V>(i);
                V entry = Leapfrog<V>.Kick(grown, rowFactor, sharpe1.Load<V>(i), precisions.Load<V>(at));
                hessian.Store(at, entry);
                rowTrace = V.MultiplyAdd(entry, correlations.Load<V>(at), rowTrace);
            }

            trace += rowTrace;
            hessian[(r * stride) + r] += startDiagonal[r];
            diagonalTrace += startDiagonal[r];
        }

        return trace.Sum() + diagonalTrace;
    }
}
