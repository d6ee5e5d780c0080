using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Newton's method on all leapfrog steps at once: a Riccati recursion backward, the moves forward, and a line search on the residuals.
/// One step of the recursion, from P⁺ at its end, with M the sum of the two ends' masses:
/// <code>
///   shrink = (I − (h/2) H_px)⁻¹ at the end             Q = shrinkᵀ (P⁺ + (h/2) H_xx) shrink
///   propagator = (I − (h/2) m M Q)⁻¹
///   grow = I + (h/2) H_px at the start                 P = growᵀ Q propagator grow + (h/2) H_xx
/// </code>
/// </summary>
internal sealed class GeneralSweep<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian) : PathScheme
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 25;

    /// <summary>The line search gives up at this share of Newton's move.</summary>
    private const double ShortestMove = 0.01;

    /// <summary>After a move this small the residuals are rounding, and need not fall.</summary>
    private const double NearSolution = 1e-6;
    private const double TightestTolerance = 1e-12;
    private const double RoundingPerNode = 1e-14;

    /// <summary>Keeps a weight on the momenta's residuals where they do not move the path.</summary>
    private const double SmallestCoupling = 1e-3;

    private readonly LinearAlgebra algebra = frame.Algebra;
    private readonly Matrix shrink = Square(arena, frame);
    private readonly Matrix grow = Square(arena, frame);
    private readonly Matrix kicked = Square(arena, frame);
    private readonly Matrix mass = Square(arena, frame);
    private readonly Matrix propagator = Square(arena, frame);
    private readonly Matrix system = Square(arena, frame);
    private readonly Matrix product = Square(arena, frame);
    private readonly int[] pivots = new int[frame.Count];

    /// <summary>The move of the momentum at the node in hand, if its position does not move.</summary>
    private readonly Row momentumOffset = arena.Row(frame.Count);
    private readonly Row pulled = arena.Row(frame.Count);
    private readonly Row pushed = arena.Row(frame.Count);
    private readonly Row drifted = arena.Row(frame.Count);

    public override (Mesh Mesh, Outcome? Refusal) Plan(double timeLeft, double fastestRate) => (Mesh.For(timeLeft, fastestRate), null);

    public override double Weight(PhasePath path, int node) => ((node > 0 ? path.Step[node - 1] : 0) + path.Step[node]) / 2;

    public override bool Solve(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        double merit = Residuals(path);
        for (int pass = 0; pass < MostIterations && double.IsFinite(merit) && !cancellation.IsCancellationRequested; pass++)
        {
            if (!Backward(path))
            {
                return false;
            }

            Iterations++;
            path.CarryMoveForward<V>();
            double size = MoveSize(path);
            if (!SearchLine(path, size, ref merit))
            {
                return false;
            }

            if (size <= Math.Max(tolerance, TightestTolerance))
            {
                return true;
            }
        }

        return false;
    }

    private static Matrix Square(Arena arena, Frame frame) => arena.Matrix(frame.Count, frame.Count);

    // Relative to the noise over the horizon.
    private static double MoveSize(PhasePath path)
    {
        double noise = Math.Sqrt(path.Duration);
        double rounding = RoundingPerNode * (path.Steps + 1) * path.Positions.Largest();
        double inPositions = (path.PositionMoves.Largest() - rounding) / noise;
        double inMomenta = path.MomentumMoves.Largest() / ((1 / noise) + path.HalfMomenta.Largest());
        return Math.Max(inPositions, inMomenta);
    }

    private bool SearchLine(PhasePath path, double size, ref double merit)
    {
        double before = merit;
        path.Unknowns.CopyTo(path.Trial);
        for (double fraction = 1; fraction > ShortestMove; fraction /= 2)
        {
            path.Unknowns.Set(path.Trial, fraction, path.Move);
            merit = Residuals(path);
            if (merit < (1 - (fraction / 4)) * before || (size < NearSolution && double.IsFinite(merit)))
            {
                return true;
            }
        }

        return false;
    }

    // Fills the gaps, the jumps and the nodes' momenta, and returns a sum of squares. NaN outside the domain.
    private double Residuals(PhasePath path)
    {
        int steps = path.Steps;
        Matrix positions = path.Positions;
        Matrix halfMomenta = path.HalfMomenta;
        Matrix momenta = path.Momenta;
        momenta[steps].Clear();

        // A momentum moves the path by m times the time that it acts for.
        double reach = (Math.Abs(frame.Coupling) + SmallestCoupling) * path.Duration / Math.Sqrt(steps);
        double merit = 0;
        for (int node = 0; node <= steps; node++)
        {
            if (!hamiltonian.MoveTo(positions[node], path.Elapsed[node]))
            {
                return double.NaN;
            }

            if (node < steps)
            {
                double half = path.Step[node] / 2;
                Row gap = path.Gaps[node];
                hamiltonian.SetMomentum(halfMomenta[node]);
                Rows<V>.AddScaled(halfMomenta[node], half, hamiltonian.Gradient, momenta[node]);
                Rows<V>.AddScaled(positions[node], -1, positions[node + 1], gap);
                Rows<V>.AddScaled(gap, half, hamiltonian.Velocity, gap);
            }

            if (node > 0)
            {
                double length = path.Step[node - 1];
                Row gap = path.Gaps[node - 1];
                Row jump = path.Jumps[node - 1];
                hamiltonian.SetMomentum(halfMomenta[node - 1]);
                Rows<V>.AddScaled(gap, length / 2, hamiltonian.Velocity, gap);
                Rows<V>.AddScaled(momenta[node], length / 2, hamiltonian.Gradient, jump);
                Rows<V>.AddScaled(jump, -1, halfMomenta[node - 1], jump);
                merit += (Rows<V>.Dot(gap, gap) + (reach * reach * Rows<V>.Dot(jump, jump))) / length;
            }
        }

        return merit;
    }

    // Eliminates each step's unknowns, and leaves in the path the moves that each would make if its start did not move.
    private bool Backward(PhasePath path)
    {
        int steps = path.Steps;
        momentumOffset.Clear();
        path.Move.Clear();
        path.Hessian(steps).Clear();
        Indefinite = false;
        hamiltonian.MoveTo(path.Positions[steps], path.Elapsed[steps]);
        for (int step = steps - 1; step >= 0; step--)
        {
            if (!KickAtEnd(path, step) || !Drift(path, step))
            {
                return false;
            }

            WriteMoves(path, step);
            KickAtStart(path, step);
        }

        return true;
    }

    private bool KickAtEnd(PhasePath path, int step)
    {
        double half = path.Step[step] / 2;
        Linearise(path.HalfMomenta[step], -half, system);
        if (!InvertSystem(shrink))
        {
            return false;
        }

        system.Set(path.Hessian(step + 1), half, hamiltonian.Curvature);
        algebra.Multiply(system, shrink, product);
        algebra.MultiplyTransposed(shrink, product, kicked);
        return true;
    }

    // Moves the Hamiltonian to the step's start. The step is a minimum if M − (h/2) m M Q M is positive definite.
    private bool Drift(PhasePath path, int step)
    {
        LocalMarket market = hamiltonian.Market;
        market.Mass.CopyTo(mass);
        market.MoveTo(path.Positions[step], path.Elapsed[step]);
        mass.Set(mass, 1, market.Mass);

        algebra.Multiply(mass, kicked, system);
        system.Scale(-path.Step[step] / 2 * frame.Coupling);
        system.AddToDiagonal(1);
        algebra.MultiplySymmetric(system, mass, product);
        Indefinite |= !frame.Factorise(product, market.Covariance);
        return InvertSystem(propagator);
    }

    private void WriteMoves(PhasePath path, int step)
    {
        Row momentumMove = path.MomentumMoves[step];
        Rows<V>.AddScaled(momentumOffset, 1, path.Jumps[step], momentumOffset);
        Kernels.RowTimes(momentumOffset, shrink, pulled);
        Kernels.RowTimes(pulled, mass, pushed);
        Rows<V>.AddScaled(path.Gaps[step], path.Step[step] / 2 * frame.Coupling, pushed, pushed);
        Kernels.TimesColumn(propagator, pushed, drifted);
        Kernels.TimesColumn(shrink, drifted, path.PositionMoves[step + 1]);
        Kernels.RowTimes(drifted, kicked, momentumMove);
        Rows<V>.AddScaled(momentumMove, 1, pulled, momentumMove);
    }

    private void KickAtStart(PhasePath path, int step)
    {
        double half = path.Step[step] / 2;
        Linearise(path.HalfMomenta[step], half, grow);
        algebra.Multiply(propagator, grow, product);
        algebra.Multiply(shrink, product, path.Transition(step));
        algebra.Multiply(kicked, product, path.Gain(step));
        algebra.MultiplyTransposed(grow, path.Gain(step), product);
        product.Set(product, half, hamiltonian.Curvature);
        Kernels.Symmetrise(product, path.Hessian(step));
        Kernels.RowTimes(path.MomentumMoves[step], grow, momentumOffset);
    }

    // Writes I + time × H_px.
    private void Linearise(Row momentum, double time, Matrix factor)
    {
        hamiltonian.SetMomentum(momentum);
        hamiltonian.Linearise();
        factor.SetIdentity();
        factor.Set(factor, time, hamiltonian.Jacobian);
    }

    private bool InvertSystem(Matrix inverse)
    {
        if (!algebra.Lu(system, pivots))
        {
            return false;
        }

        inverse.SetIdentity();
        algebra.SolveLu(system, pivots, inverse);
        return true;
    }
}
