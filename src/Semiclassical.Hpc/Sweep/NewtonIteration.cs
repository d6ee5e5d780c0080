namespace Semiclassical.Hpc;

/// <summary>The fallback for a path far from the levels: Newton's method on all steps at once, with a line search on the action.</summary>
internal sealed unsafe class NewtonIteration<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 80;
    private const int MostHalvings = 40;

    private readonly Matrix moves = arena.Matrix(capacity, frame.Count);
    private readonly Matrix start = arena.Matrix(capacity, frame.Count);
    private readonly Matrix vectors = arena.Matrix(3, frame.Count);

    /// <summary>Leaves a converged path fully evaluated. Unbounded means that the action kept falling along negative curvature.</summary>
    public SolveStatus Solve(LeapfrogPath<V> path, RiccatiSweep<V> riccati, double tolerance, ref int iterations, CancellationToken cancellation)
    {
        int length = path.Steps * frame.Stride;
        double coupling = frame.Investor.Coupling, last = double.PositiveInfinity;
        bool indefinite = false;
        if (!path.Evaluate(higherDerivatives: true))
        {
            return SolveStatus.NotConverged;
        }

        for (int pass = 0; pass < MostIterations && !cancellation.IsCancellationRequested; pass++)
        {
            iterations++;
            for (int at = 0; at < length; at++)
            {
                path.HalfMomenta.Data[at] = coupling == 0 ? 0 : path.Model.Weighted[path.Steps + 1][at] / coupling;
            }

            indefinite = !riccati.Run(path);
            if (indefinite && !riccati.Run(path, convex: true))
            {
                break;
            }

            FindMoves(path, riccati);
            double size = Rows<V>.Largest(moves.Data, length), extent = 1 + Rows<V>.Largest(path.Positions.Data, length);
            if (!(extent < 1e12) || !Search(path, length))
            {
                break;
            }

            // A tiny move that no longer shrinks is rounding.
            if (size <= tolerance || (size < 1e-11 * extent && size > last / 2))
            {
                return SolveStatus.Converged;
            }

            last = size;
        }

        return indefinite && coupling > 0 && frame.Edge(path.Positions).Asset < 0 ? SolveStatus.Unbounded : SolveStatus.NotConverged;
    }

    private void FindMoves(LeapfrogPath<V> path, RiccatiSweep<V> riccati)
    {
        int n = frame.Count;
        double* running = vectors[0], first = vectors[1], second = vectors[2];
        vectors.Clear();
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            Rows<V>.AddScaled(running, -1, path.Gradient[j], running, n);
            vectors.Row(0).CopyTo(moves.Row(j));
            riccati.PullBack(j, running, first);
        }

        // The carry is G ρ⁻¹ with G symmetric, so G y = ρ Cᵀy needs only row products.
        vectors.Clear();
        for (int j = 0; j < path.Steps; j++)
        {
            for (int i = 0; i < n; i++)
            {
                running[i] *= riccati.Grow[j, i];
            }

            Kernels.RowTimes(running, frame.Precision, first);
            for (int i = 0; i < n; i++)
            {
                first[i] += path.Step[j] * moves[j, i] * riccati.Shrink[j, i];
            }

            Kernels.RowTimes(first, riccati.Carry(j), second);
            Kernels.RowTimes(second, frame.Covariance, running);
            for (int i = 0; i < n; i++)
            {
                moves[j, i] = running[i] *= riccati.Shrink[j, i];
            }
        }
    }

    private bool Search(LeapfrogPath<V> path, int length)
    {
        (double action, double size) = path.Action();
        double slope = Rows<V>.Dot(path.Gradient.Data, moves.Data, length), fraction = 1;
        path.Positions.Slice(1, path.Steps).CopyTo(start);
        for (int halving = 0; halving < MostHalvings; halving++, fraction /= 2)
        {
            Rows<V>.AddScaled(start.Data, fraction, moves.Data, path.Positions[1], length);
            if (path.Evaluate(higherDerivatives: true) && path.Action().Value <= action + (0.1 * fraction * slope) + (1e-11 * size) + 1e-20)
            {
                return true;
            }
        }

        return false;
    }
}
