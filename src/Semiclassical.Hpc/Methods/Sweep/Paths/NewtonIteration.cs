using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The fallback for a path far from the levels: Newton's method on all steps at once, with a line search on the action.</summary>
internal sealed class NewtonIteration<V, TScheme>(Arena arena, SeparableFrame frame, IPathSystem<V, TScheme> system, int capacity)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private const int MostIterations = 80;
    private const int MostHalvings = 40;

    /// <summary>The share of the predicted fall in the action that a step must bring: Armijo's condition.</summary>
    private const double SufficientDecrease = 0.1;

    private const double Rounding = 1e-11;
    private const double Runaway = 1e12;

    private readonly Matrix corrections = arena.Matrix(capacity, frame.Count);
    private readonly Matrix start = arena.Matrix(capacity, frame.Count);

    /// <summary>Leaves a converged path fully evaluated. Unbounded means that the action kept falling along negative curvature.</summary>
    public SolveStatus Solve(SweepPath<V, TScheme> path, double tolerance, ref int iterations, CancellationToken cancellation)
    {
        if (!path.Evaluate(higherDerivatives: true))
        {
            return SolveStatus.NotConverged;
        }

        double lastSize = double.PositiveInfinity;
        bool indefinite = false;
        for (int pass = 0; pass < MostIterations && !cancellation.IsCancellationRequested; pass++)
        {
            iterations++;
            GuessMomenta(path);
            indefinite = !system.Factor(path, convex: false);
            if (indefinite && !system.Factor(path, convex: true))
            {
                break;
            }

            system.Solve(path.Gradient.Slice(0, path.Steps), corrections.Slice(0, path.Steps));
            double size = Rows<V>.Largest(corrections.Slice(0, path.Steps).Flat);
            double extent = 1 + Rows<V>.Largest(path.Positions.Slice(0, path.Steps).Flat);
            if (!(extent < Runaway) || !Search(path))
            {
                break;
            }

            bool stalledInRounding = size < Rounding * extent && size > lastSize / 2;
            if (size <= tolerance || stalledInRounding)
            {
                return SolveStatus.Converged;
            }

            lastSize = size;
        }

        bool unbounded = indefinite && frame.Investor.Coupling > 0 && frame.Edge(path.Positions).Asset < 0;
        return unbounded ? SolveStatus.Unbounded : SolveStatus.NotConverged;
    }

    // The half momenta that the path's own velocities imply.
    private void GuessMomenta(SweepPath<V, TScheme> path)
    {
        double coupling = frame.Investor.Coupling;
        Row velocities = path.WeightedVelocities.Flat;
        Row momenta = path.HalfMomenta.Flat;
        for (int at = 0; at < velocities.Length; at++)
        {
            momenta[at] = coupling == 0 ? 0 : velocities[at] / coupling;
        }
    }

    private bool Search(SweepPath<V, TScheme> path)
    {
        Matrix unknowns = path.Positions.Slice(1, path.Steps);
        Row correction = corrections.Slice(0, path.Steps).Flat;
        (double action, double size) = path.Action();
        double slope = -Rows<V>.Dot(correction, path.Gradient.Flat);
        double fraction = 1;
        unknowns.CopyTo(start);
        for (int halving = 0; halving < MostHalvings; halving++, fraction /= 2)
        {
            Rows<V>.AddScaled(start.Flat, -fraction, correction, unknowns.Flat);
            double required = action + (SufficientDecrease * fraction * slope) + (Rounding * size) + 1e-20;
            if (path.Evaluate(higherDerivatives: true) && path.Action().Value <= required)
            {
                return true;
            }
        }

        return false;
    }
}
