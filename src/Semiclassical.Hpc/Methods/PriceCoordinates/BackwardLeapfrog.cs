using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The flow from the horizon, where the momentum is zero, back to the start. Both implicit stages are fixed-point iterations.</summary>
internal sealed class BackwardLeapfrog<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian)
    where V : unmanaged, ILanes<V>
{
    private const int MostPasses = 80;

    // The flow magnifies what a stage leaves, so each runs down to rounding, or until it stalls close to that.
    private const double Rounding = 1e-15;
    private const double StalledChange = 1e-12;

    /// <summary>A change this many times the one before means that the iteration diverges.</summary>
    private const double Divergence = 2;

    private readonly Row next = arena.Row(frame.Count);
    private readonly Row midpoint = arena.Row(frame.Count);

    private enum Progress
    {
        Moving,
        Settled,
        Diverged,
    }

    /// <summary>Fills the path from its last position. False if it leaves the domain, or a step is too long for its stages to settle.</summary>
    public bool Run(PhasePath path)
    {
        path.Momenta[path.Steps].Clear();
        bool regular = hamiltonian.MoveTo(path.Positions[path.Steps], path.Elapsed[path.Steps]);
        for (int step = path.Steps - 1; step >= 0 && regular; step--)
        {
            regular = StepBack(path, step);
        }

        return regular;
    }

    // The Hamiltonian stands at the step's end, and is left at its start.
    private bool StepBack(PhasePath path, int step)
    {
        double half = path.Step[step] / 2;
        Row position = path.Positions[step];
        Row halfMomentum = path.HalfMomenta[step];
        if (!Kick(path.Momenta[step + 1], half, halfMomentum))
        {
            return false;
        }

        // The kick's last pass changed the momentum only by rounding, so its velocity stands.
        Rows<V>.AddScaled(path.Positions[step + 1], -half, hamiltonian.Velocity, midpoint);
        Rows<V>.AddScaled(midpoint, -half, hamiltonian.Velocity, position);
        if (!Drift(half, halfMomentum, position, path.Elapsed[step]) || !hamiltonian.MoveTo(position, path.Elapsed[step]))
        {
            return false;
        }

        hamiltonian.SetMomentum(halfMomentum);
        Rows<V>.AddScaled(halfMomentum, half, hamiltonian.Gradient, path.Momenta[step]);
        return true;
    }

    // Solves q = p′ + (h/2) H_x(x′, q).
    private bool Kick(Row endMomentum, double half, Row momentum)
    {
        endMomentum.CopyTo(momentum);
        double change = double.PositiveInfinity;
        Progress progress = Progress.Moving;
        for (int pass = 0; pass < MostPasses && progress == Progress.Moving; pass++)
        {
            hamiltonian.SetMomentum(momentum);
            Rows<V>.AddScaled(endMomentum, half, hamiltonian.Gradient, next);
            progress = Accept(momentum, ref change);
        }

        return progress == Progress.Settled;
    }

    // Solves x = midpoint − (h/2) H_p(x, q).
    private bool Drift(double half, Row momentum, Row position, double elapsed)
    {
        double change = double.PositiveInfinity;
        Progress progress = Progress.Moving;
        for (int pass = 0; pass < MostPasses && progress == Progress.Moving && hamiltonian.FindVelocity(position, momentum, elapsed); pass++)
        {
            Rows<V>.AddScaled(midpoint, -half, hamiltonian.Velocity, next);
            progress = Accept(position, ref change);
        }

        return progress == Progress.Settled;
    }

    // Replaces an iterate with the next one.
    private Progress Accept(Row iterate, ref double change)
    {
        double lastChange = change;
        Rows<V>.AddScaled(iterate, -1, next, iterate);
        change = Rows<V>.Largest(iterate);
        next.CopyTo(iterate);

        double size = Rows<V>.Largest(next);
        bool hasStalled = change >= lastChange && change <= StalledChange * (1 + size);
        if (change <= Rounding * size || hasStalled)
        {
            return Progress.Settled;
        }

        return change < Divergence * lastChange ? Progress.Moving : Progress.Diverged;
    }
}
