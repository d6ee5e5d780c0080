using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The flow from the horizon, where the momentum is zero, back to the start. Both implicit stages are fixed-point iterations.</summary>
internal sealed class BackwardLeapfrog<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian)
    where V : unmanaged, ILanes<V>
{
    private const int MostPasses = 80;

    private readonly Matrix vectors = arena.Matrix(2, frame.Count);

    /// <summary>Fills the path from its last position. False if it leaves the domain, or a step is too long for its stages to settle.</summary>
    public bool Run(PhasePath path)
    {
        Matrix x = path.Positions, q = path.HalfMomenta, p = path.Momenta;
        p[path.Steps].Clear();
        bool regular = hamiltonian.MoveTo(x[path.Steps], path.Elapsed[path.Steps]);
        for (int j = path.Steps - 1; j >= 0 && regular; j--)
        {
            double half = path.Step[j] / 2;
            p[j + 1].CopyTo(q[j]);
            if (!Kick(p[j + 1], half, q[j]))
            {
                return false;
            }

            hamiltonian.Drift(q[j]);
            Rows<V>.AddScaled(x[j + 1], -half, hamiltonian.Velocity, vectors[1]);
            Rows<V>.AddScaled(vectors[1], -half, hamiltonian.Velocity, x[j]);
            regular = Drift(vectors[1], half, q[j], x[j], path.Elapsed[j]) && hamiltonian.MoveTo(x[j], path.Elapsed[j]);
            hamiltonian.SetMomentum(q[j]);
            Rows<V>.AddScaled(q[j], half, hamiltonian.Gradient, p[j]);
        }

        return regular;
    }

    private bool Kick(Row from, double half, Row momentum)
    {
        double change = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            hamiltonian.SetMomentum(momentum);
            if (Update(from, half, hamiltonian.Gradient, momentum, ref change) is { } settled)
            {
                return settled;
            }
        }

        return false;
    }

    private bool Drift(Row from, double half, Row momentum, Row position, double elapsed)
    {
        double change = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && hamiltonian.Evaluate(position, elapsed); pass++)
        {
            hamiltonian.Drift(momentum);
            if (Update(from, -half, hamiltonian.Velocity, position, ref change) is { } settled)
            {
                return settled;
            }
        }

        return false;
    }

    // Null while the iteration should go on. The flow magnifies what a stage leaves, so each runs down to rounding.
    private bool? Update(Row from, double step, Row rate, Row value, ref double lastChange)
    {
        Rows<V>.AddScaled(from, step, rate, vectors[0]);
        Rows<V>.AddScaled(value, -1, vectors[0], value);
        double change = Rows<V>.Largest(value), size = Rows<V>.Largest(vectors[0]), before = lastChange;
        vectors[0].CopyTo(value);
        lastChange = change;
        return change <= 1e-15 * size || (change >= before && change <= 1e-12 * (1 + size)) ? true : change < 2 * before ? null : false;
    }
}
