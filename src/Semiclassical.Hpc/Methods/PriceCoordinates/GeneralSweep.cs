using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>Newton's method on all leapfrog steps at once: a Riccati recursion backward, the moves forward, and a line search on the residuals.</summary>
internal sealed class GeneralSweep<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian) : PathScheme
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 25;

    private readonly LinearAlgebra algebra = frame.Algebra;
    private readonly Matrix shrink = Square(arena, frame), kicked = Square(arena, frame), mass = Square(arena, frame), propagator = Square(arena, frame);
    private readonly Matrix first = Square(arena, frame), second = Square(arena, frame), vectors = arena.Matrix(4, frame.Count);
    private readonly int[] pivots = new int[frame.Count];

    public override (Mesh Mesh, Outcome? Refusal) Plan(double timeLeft, double fastestRate) => (Mesh.For(timeLeft, fastestRate), null);

    public override double Weight(PhasePath path, int node) => ((node > 0 ? path.Step[node - 1] : 0) + path.Step[node]) / 2;

    protected override bool Solve(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        int nodes = path.Steps + 1;
        double noise = Math.Sqrt(path.Elapsed[path.Steps]), merit = Residuals(path);
        for (int pass = 0; pass < MostIterations && double.IsFinite(merit) && !cancellation.IsCancellationRequested && Backward(path); pass++)
        {
            Iterations++;
            Forward(path);
            path.Unknowns.CopyTo(path.Trial);
            double rounding = 1e-14 * nodes * path.Positions.Largest();
            double size = Math.Max((path.Move.Slice(0, nodes).Largest() - rounding) / noise, path.Move.Slice(nodes, nodes).Largest() / ((1 / noise) + path.HalfMomenta.Largest()));
            double fraction = 1, before = merit;
            for (; fraction > 0.01; fraction /= 2)
            {
                path.Unknowns.Set(path.Trial, fraction, path.Move);
                merit = Residuals(path);

                // Near the solution the residuals are rounding, and need not fall.
                if (merit < (1 - (fraction / 4)) * before || (size < 1e-6 && double.IsFinite(merit)))
                {
                    break;
                }
            }

            if (fraction <= 0.01 || size <= Math.Max(tolerance, 1e-12))
            {
                return fraction > 0.01;
            }
        }

        return false;
    }

    private static Matrix Square(Arena arena, Frame frame) => arena.Matrix(frame.Count, frame.Count);

    // Row j is step j's mismatch in position, and row j of the second half the jump in momentum at its end. Also fills the nodes' momenta.
    private double Residuals(PhasePath path)
    {
        int steps = path.Steps;
        Matrix drift = path.Residuals.Slice(0, steps), jump = path.Residuals.Slice(steps + 1, steps), x = path.Positions, q = path.HalfMomenta;
        path.Momenta[steps].Clear();
        double sum = 0, horizon = path.Elapsed[steps], coupling = Math.Abs(frame.Investor.Coupling);
        for (int j = 0; j <= steps; j++)
        {
            if (!hamiltonian.MoveTo(x[j], path.Elapsed[j]))
            {
                return double.NaN;
            }

            if (j < steps)
            {
                hamiltonian.SetMomentum(q[j]);
                Rows<V>.AddScaled(q[j], path.Step[j] / 2, hamiltonian.Gradient, path.Momenta[j]);
                Rows<V>.AddScaled(x[j], -1, x[j + 1], drift[j]);
                Rows<V>.AddScaled(drift[j], path.Step[j] / 2, hamiltonian.Velocity, drift[j]);
            }

            if (j > 0)
            {
                double h = path.Step[j - 1];
                hamiltonian.SetMomentum(q[j - 1]);
                Rows<V>.AddScaled(drift[j - 1], h / 2, hamiltonian.Velocity, drift[j - 1]);
                Rows<V>.AddScaled(path.Momenta[j], h / 2, hamiltonian.Gradient, jump[j - 1]);
                Rows<V>.AddScaled(jump[j - 1], -1, q[j - 1], jump[j - 1]);

                // A momentum moves the path by m times the time that it acts for.
                double reach = (coupling + 1e-3) * horizon / Math.Sqrt(steps);
                sum += (Rows<V>.Dot(drift[j - 1], drift[j - 1]) + (reach * reach * Rows<V>.Dot(jump[j - 1], jump[j - 1]))) / h;
            }
        }

        return sum;
    }

    // Eliminates each step's unknowns, leaving its moves for an unmoved start in the path's spare rows.
    private bool Backward(PhasePath path)
    {
        int steps = path.Steps;
        Row later = vectors[0], pulled = vectors[1], pushed = vectors[2], free = vectors[3];
        vectors.Clear();
        path.Move.Clear();
        path.Hessian(steps).Clear();
        Indefinite = false;
        hamiltonian.MoveTo(path.Positions[steps], path.Elapsed[steps]);
        for (int j = steps - 1; j >= 0; j--)
        {
            double half = path.Step[j] / 2;
            Row endMove = path.Move[j + 1], momentumMove = path.Move[steps + 1 + j];

            // At the step's end: N⁻¹ = (I − (h/2) H_px)⁻¹, and Q = N⁻ᵀ(P + (h/2) H_xx) N⁻¹.
            Linearise(path.HalfMomenta[j], -half, first);
            shrink.SetIdentity();
            if (!algebra.Lu(first, pivots))
            {
                return false;
            }

            algebra.SolveLu(first, pivots, shrink);
            first.Set(path.Hessian(j + 1), half, hamiltonian.Curvature);
            algebra.Multiply(first, shrink, second);
            algebra.MultiplyTransposed(shrink, second, kicked);
            hamiltonian.Covariance.CopyTo(mass);
            hamiltonian.MoveTo(path.Positions[j], path.Elapsed[j]);
            mass.Set(mass, 1, hamiltonian.Covariance);
            if (!Invert(half * frame.Investor.Coupling))
            {
                return false;
            }

            Rows<V>.AddScaled(later, 1, path.Residuals[steps + 1 + j], later);
            Kernels.RowTimes(later, shrink, pulled);
            Kernels.RowTimes(pulled, mass, pushed);
            Rows<V>.AddScaled(path.Residuals[j], half * frame.Investor.Coupling, pushed, pushed);
            Kernels.TimesColumn(propagator, pushed, free);
            Kernels.TimesColumn(shrink, free, endMove);
            Kernels.RowTimes(free, kicked, momentumMove);
            Rows<V>.AddScaled(momentumMove, 1, pulled, momentumMove);

            // At its start: G = I + (h/2) H_px.
            Linearise(path.HalfMomenta[j], half, first);
            algebra.Multiply(propagator, first, second);
            algebra.Multiply(shrink, second, path.Transition(j));
            algebra.Multiply(kicked, second, path.Gain(j));
            algebra.MultiplyTransposed(first, path.Gain(j), second);
            second.Set(second, half, hamiltonian.Curvature);
            Kernels.Symmetrise(second, path.Hessian(j));
            Kernels.RowTimes(momentumMove, first, later);
        }

        return true;
    }

    private void Linearise(Row momentum, double step, Matrix factor)
    {
        hamiltonian.SetMomentum(momentum);
        hamiltonian.Linearise();
        factor.SetIdentity();
        factor.Set(factor, step, hamiltonian.Jacobian);
    }

    // The propagator (I − weight M Q)⁻¹, with M the sum of the two ends' covariances. The step is a minimum if M − weight M Q M is positive definite.
    private bool Invert(double weight)
    {
        algebra.Multiply(mass, kicked, first);
        first.Scale(-weight);
        first.AddToDiagonal(1);
        algebra.MultiplySymmetric(first, mass, second);
        Indefinite |= !algebra.Cholesky(second);
        propagator.SetIdentity();
        if (!algebra.Lu(first, pivots))
        {
            return false;
        }

        algebra.SolveLu(first, pivots, propagator);
        return true;
    }

    private void Forward(PhasePath path)
    {
        Matrix move = path.Move;
        for (int j = 1; j < path.Steps; j++)
        {
            Kernels.TimesColumn(path.Transition(j), move[j], vectors[0]);
            Rows<V>.AddScaled(move[j + 1], 1, vectors[0], move[j + 1]);
            Kernels.TimesColumn(path.Gain(j), move[j], vectors[0]);
            Rows<V>.AddScaled(move[path.Steps + 1 + j], 1, vectors[0], move[path.Steps + 1 + j]);
        }
    }
}
