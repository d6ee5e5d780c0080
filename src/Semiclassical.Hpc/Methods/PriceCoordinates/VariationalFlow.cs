using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A shot's Hessians and transitions, from exponentials of the variational matrix [H_px, H_pp; −H_xx, −H_pxᵀ] frozen over each step.
/// P = ∇Ψ (∇Φ)⁻¹ is taken afresh at each step, so that the fastest mode cannot swamp the rest.
/// </summary>
internal sealed class VariationalFlow<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian)
    where V : unmanaged, ILanes<V>
{
    private readonly int n = frame.Count;
    private readonly LinearAlgebra algebra = frame.Algebra;
    private readonly MatrixExponential exponential = new(arena, 2 * frame.Count, frame.Algebra);
    private readonly Matrix variational = arena.Matrix(2 * frame.Count, 2 * frame.Count);
    private readonly Matrix flow = arena.Matrix(2 * frame.Count, 2 * frame.Count);

    /// <summary>The moves of the position, above those of the momentum, at a step's end and at its start.</summary>
    private readonly Matrix endMoves = arena.Matrix(2 * frame.Count, frame.Count);
    private readonly Matrix startMoves = arena.Matrix(2 * frame.Count, frame.Count);
    private readonly Matrix noise = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix product = arena.Matrix(frame.Count, frame.Count);
    private readonly Row midpoint = arena.Row(frame.Count);
    private readonly int[] pivots = new int[frame.Count];

    /// <summary>Whether the last path passes a conjugate point.</summary>
    public bool Indefinite { get; private set; }

    /// <summary>False if the path leaves the domain, or ∇Φ is singular.</summary>
    public bool Run(PhasePath path)
    {
        Indefinite = false;
        path.Hessian(path.Steps).Clear();
        for (int step = path.Steps - 1; step >= 0; step--)
        {
            if (!Freeze(path, step) || !StepBack(path, step))
            {
                return false;
            }
        }

        return true;
    }

    // The exponential backward over a step, of the matrix at its middle.
    private bool Freeze(PhasePath path, int step)
    {
        Rows<V>.AddScaled(path.Positions[step], 1, path.Positions[step + 1], midpoint);
        Rows<V>.Scale(midpoint, 0.5);
        if (!hamiltonian.MoveTo(midpoint, path.Elapsed[step]))
        {
            return false;
        }

        hamiltonian.SetMomentum(path.HalfMomenta[step]);
        hamiltonian.Linearise();
        double length = path.Step[step];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                variational[i, j] = -length * hamiltonian.Jacobian[i, j];
                variational[i, n + j] = -length * frame.Coupling * hamiltonian.Market.Mass[i, j];
                variational[n + i, j] = length * hamiltonian.Curvature[i, j];
                variational[n + i, n + j] = length * hamiltonian.Jacobian[j, i];
            }
        }

        return exponential.Compute(variational, flow);
    }

    private bool StepBack(PhasePath path, int step)
    {
        endMoves.Slice(0, n).SetIdentity();
        path.Hessian(step + 1).CopyTo(endMoves.Slice(n, n));
        algebra.Multiply(flow, endMoves, startMoves);
        Matrix spread = startMoves.Slice(0, n);

        // The position block times the transposed noise block is symmetric, and definite until a conjugate point.
        if (frame.Coupling != 0)
        {
            Kernels.Transpose(flow.Block(0, n, n), noise);
            noise.Scale(-1 / frame.Coupling);
            algebra.MultiplySymmetric(spread, noise, product);
            Indefinite |= !frame.Factorise(product, hamiltonian.Market.Covariance, path.Step[step]);
        }

        if (!algebra.Lu(spread, pivots))
        {
            return false;
        }

        Matrix transition = path.Transition(step);
        transition.SetIdentity();
        algebra.SolveLu(spread, pivots, transition);
        algebra.Multiply(startMoves.Slice(n, n), transition, product);
        Kernels.Symmetrise(product, path.Hessian(step));
        return true;
    }
}
