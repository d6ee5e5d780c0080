using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The paper's method: damped Newton on the terminal position y, so that the backward flow Φ(y) meets today's prices.
/// ∇Φ comes from exponentials of the variational matrix, frozen over each step.
/// </summary>
internal sealed class Shooting<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian) : PathScheme
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 40;

    // Shots in one solve: several times what the problems that converge need.
    private const int Budget = 600;

    // The flow magnifies rounding by about e^(ωτ), which past this leaves too few digits.
    private const double MostRelaxations = 20;

    private readonly int n = frame.Count;
    private readonly LinearAlgebra algebra = frame.Algebra;
    private readonly BackwardLeapfrog<V> leapfrog = new(arena, frame, hamiltonian);
    private readonly MatrixExponential exponential = new(arena, 2 * frame.Count, frame.Algebra);
    private readonly Matrix variational = arena.Matrix(2 * frame.Count, 2 * frame.Count), flow = arena.Matrix(2 * frame.Count, 2 * frame.Count);
    private readonly Matrix tangent = arena.Matrix(2 * frame.Count, frame.Count), image = arena.Matrix(2 * frame.Count, frame.Count);
    private readonly Matrix first = arena.Matrix(frame.Count, frame.Count), second = arena.Matrix(frame.Count, frame.Count), vectors = arena.Matrix(5, frame.Count);
    private readonly int[] pivots = new int[frame.Count];

    // Simpson's rule needs an even number of equal steps.
    public override (Mesh Mesh, Outcome? Refusal) Plan(double timeLeft, double fastestRate) => timeLeft * fastestRate <= MostRelaxations
        ? (new(timeLeft, timeLeft * fastestRate, 2 * (int)Math.Ceiling((timeLeft * fastestRate / 3) + 1e-9), 0), null)
        : (default, Outcome.Failed("the horizon holds too many relaxation times for shooting; use the sweep"));

    public override double Weight(PhasePath path, int node) => path.Step[0] / 3 * (node == 0 || node == path.Steps ? 1 : node % 2 == 1 ? 4 : 2);

    protected override bool Solve(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        path.Positions[0].CopyTo(vectors[0]);
        bool found = Aim(path, tolerance * Math.Sqrt(path.Elapsed[path.Steps]), cancellation);
        vectors[0].CopyTo(path.Positions[0]);
        return found;
    }

    private bool Aim(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        Row terminal = path.Positions[path.Steps], from = vectors[1], move = vectors[2];
        double miss = Shoot(path), last = double.PositiveInfinity;
        bool stale = true;
        for (int pass = 0; pass < MostIterations && double.IsFinite(miss) && !cancellation.IsCancellationRequested; pass++)
        {
            // Rounding may stall it a little short of the tolerance, which has that much to spare.
            bool done = miss <= tolerance || (miss <= 30 * tolerance && miss > last / 2);
            if ((stale || done) && !Linearise(path))
            {
                return false;
            }

            if (done)
            {
                return true;
            }

            // The test for damping is Newton's own next correction, which weighs the unstable directions rightly.
            double size = Correction(path, move), fraction = 1, next = size;
            path.Positions[path.Steps].CopyTo(vectors[1]);
            for (last = miss; fraction > 0.05; fraction /= 2)
            {
                Rows<V>.AddScaled(from, fraction, move, terminal);
                if (double.IsFinite(miss = Shoot(path)) && ((next = Correction(path, vectors[3])) < (1 - (fraction / 4)) * size || miss <= 30 * tolerance))
                {
                    break;
                }
            }

            if (fraction <= 0.05)
            {
                return false;
            }

            stale = next > size / 4;
        }

        return false;
    }

    private double Shoot(PhasePath path)
    {
        if (Iterations >= Budget)
        {
            return double.NaN;
        }

        Iterations++;
        bool regular = leapfrog.Run(path);
        Rows<V>.AddScaled(vectors[0], -1, path.Positions[0], vectors[4]);
        return regular ? Rows<V>.Largest(vectors[4]) : double.NaN;
    }

    // (∇Φ)⁻¹ times the last shot's miss.
    private double Correction(PhasePath path, Row move)
    {
        Rows<V>.AddScaled(vectors[0], -1, path.Positions[0], move);
        for (int j = 0; j < path.Steps; j++)
        {
            Kernels.TimesColumn(path.Transition(j), move, vectors[4]);
            vectors[4].CopyTo(move);
        }

        return Rows<V>.Largest(move);
    }

    // P = ∇Ψ (∇Φ)⁻¹, taken afresh at each step so that the fastest mode cannot swamp the rest.
    private bool Linearise(PhasePath path)
    {
        Indefinite = false;
        path.Hessian(path.Steps).Clear();
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            if (!Freeze(path, j))
            {
                return false;
            }

            tangent.Slice(0, n).SetIdentity();
            path.Hessian(j + 1).CopyTo(tangent.Slice(n, n));
            algebra.Multiply(flow, tangent, image);
            Matrix spread = image.Slice(0, n);

            // The position block times the transposed noise block is symmetric, and definite until a conjugate point.
            if (frame.Investor.Coupling != 0)
            {
                Kernels.Transpose(flow.Block(0, n, n), first);
                first.Scale(-1 / frame.Investor.Coupling);
                algebra.MultiplySymmetric(spread, first, second);
                Indefinite |= !algebra.Cholesky(second);
            }

            if (!algebra.Lu(spread, pivots))
            {
                return false;
            }

            path.Transition(j).SetIdentity();
            algebra.SolveLu(spread, pivots, path.Transition(j));
            algebra.Multiply(image.Slice(n, n), path.Transition(j), second);
            Kernels.Symmetrise(second, path.Hessian(j));
        }

        return true;
    }

    // e^(−hM) at a step's middle, where M = [H_px, m C; −H_xx, −H_pxᵀ].
    private bool Freeze(PhasePath path, int step)
    {
        for (int i = 0; i < n; i++)
        {
            vectors[3, i] = (path.Positions[step, i] + path.Positions[step + 1, i]) / 2;
        }

        if (!hamiltonian.MoveTo(vectors[3], path.Elapsed[step]))
        {
            return false;
        }

        hamiltonian.SetMomentum(path.HalfMomenta[step]);
        hamiltonian.Linearise();
        double h = path.Step[step];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                (variational[i, j], variational[i, n + j]) = (-h * hamiltonian.Jacobian[i, j], -h * frame.Investor.Coupling * hamiltonian.Covariance[i, j]);
                (variational[n + i, j], variational[n + i, n + j]) = (h * hamiltonian.Curvature[i, j], h * hamiltonian.Jacobian[j, i]);
            }
        }

        return exponential.Compute(variational, flow);
    }
}
