using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The map P ↦ Q + AᵀP (I − m W P)⁻¹A across a span of time. A short step comes from the exponential of the Hamiltonian
/// matrix and is then doubled, because one exponential over a long horizon overflows.
/// </summary>
internal sealed class RiccatiMap(Arena arena, ClosedFormEngine engine, int size)
{
    private const int MostDoublings = 60;

    private readonly LinearAlgebra algebra = engine.Frame.Algebra;
    private readonly double coupling = engine.Frame.Investor.Coupling;
    private readonly MatrixExponential exponential = new(arena, 2 * size, engine.Frame.Algebra);
    private readonly Matrix hamiltonian = arena.Matrix(2 * size, 2 * size), flow = arena.Matrix(2 * size, 2 * size);
    private readonly Matrix transition = arena.Matrix(size, size), gramian = arena.Matrix(size, size);
    private readonly Matrix first = arena.Matrix(size, size), second = arena.Matrix(size, size), third = arena.Matrix(size, size);
    private readonly Matrix factors = arena.Matrix(size, size), propagated = arena.Matrix(size, size), margin = arena.Matrix(size - 2, size - 2);
    private readonly int[] pivots = new int[size];

    /// <summary>Q: the Hessian at the span's start, given zero at its end.</summary>
    public Matrix Value { get; } = arena.Matrix(size, size);

    /// <summary>½ ∫ tr(C P) ds.</summary>
    public double Trace { get; private set; }

    public Outcome Build(double duration, CancellationToken cancellation)
    {
        var overflow = Outcome.Failed("the closed form overflows");
        double doublings = Math.Max(0, Math.Ceiling(Math.Log2(256 * duration * engine.FastestRate))), growth = 1;
        if (!(doublings <= MostDoublings) || !Start(Math.ScaleB(duration, -(int)doublings)))
        {
            return overflow;
        }

        for (int i = 0; i < doublings; i++)
        {
            if (cancellation.IsCancellationRequested)
            {
                return Outcome.Cancelled;
            }

            if (!Propagate(Value, propagated))
            {
                return overflow;
            }

            if (coupling > 0 && !HasMargin())
            {
                return Outcome.Indefinite(engine.Frame.Investor);
            }

            growth = Math.Max(growth, Double());
        }

        // Each doubling can double the first step's rounding, and a nearly singular factor magnifies it.
        return new(SolveStatus.Converged, 1e-12 + (Math.ScaleB(2e-16, (int)doublings) * growth), Steps: (int)doublings + 1);
    }

    /// <summary>Writes (I − m W P)⁻¹A, which carries the state across the span, and leaves W P in the first scratch matrix.</summary>
    public bool Propagate(Matrix later, Matrix result)
    {
        algebra.Multiply(gramian, later, first);
        factors.SetIdentity();
        factors.Set(factors, -coupling, first);
        if (!algebra.Lu(factors, pivots))
        {
            return false;
        }

        transition.CopyTo(result);
        algebra.SolveLu(factors, pivots, result);
        return true;
    }

    /// <summary>The Hessian at the span's start, from the one at its end and its propagator.</summary>
    public void Apply(Matrix later, Matrix propagator, Matrix earlier)
    {
        algebra.Multiply(later, propagator, second);
        algebra.MultiplyTransposed(transition, second, third);
        Kernels.Transpose(third, second);
        earlier.Set(Value, 0.5, third);
        earlier.Set(earlier, 0.5, second);
    }

    // The coupling may multiply either C or U. One choice gives W and the other Q, so that neither is divided by it.
    private bool Start(double step)
    {
        if (!Flow(step, 1, coupling))
        {
            return false;
        }

        flow.Block(0, size, size).CopyTo(first);
        algebra.Multiply(transition, first, gramian);
        gramian.Scale(-1);
        if (!Flow(step, coupling, 1))
        {
            return false;
        }

        flow.Block(size, 0, size).CopyTo(first);
        algebra.Multiply(first, transition, Value);

        // The trapezoidal rule with its end correction, from the Riccati equation's own slopes.
        algebra.Multiply(engine.Covariance, Value, first);
        Kernels.Transpose(first, second);
        double slopeChange = (2 * engine.Drift.Dot(second)) + (coupling * first.Dot(second));
        Trace = (step / 4 * engine.Covariance.Dot(Value)) - (step * step / 24 * slopeChange);
        return true;
    }

    private bool Flow(double step, double noise, double potential)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                (hamiltonian[i, j], hamiltonian[i, size + j]) = (-step * engine.Drift[i, j], -step * noise * engine.Covariance[i, j]);
                (hamiltonian[size + i, j], hamiltonian[size + i, size + j]) = (step * potential * engine.Potential[i, j], step * engine.Drift[j, i]);
            }
        }

        if (!exponential.Compute(hamiltonian, flow))
        {
            return false;
        }

        flow.Block(0, 0, size).CopyTo(factors);
        transition.SetIdentity();
        bool regular = algebra.Lu(factors, pivots);
        algebra.SolveLu(factors, pivots, transition);
        return regular;
    }

    // No conjugate point lies in the doubled span exactly when W − m W Q W is positive definite; a determinant would miss a pair.
    private bool HasMargin()
    {
        algebra.Multiply(first, gramian, second);
        margin.Set(gramian.Block(0, 0, margin.Rows), -coupling, second.Block(0, 0, margin.Rows));
        return algebra.Cholesky(margin);
    }

    // Returns how much the step's factor magnifies rounding.
    private double Double()
    {
        // −log det(I − m W Q) / 2m, by its series where the logarithm would cancel.
        Kernels.Transpose(first, second);
        algebra.Multiply(first, first, third);
        double linear = gramian.Dot(Value), series = linear + (coupling * first.Dot(second) / 2) + (coupling * coupling * third.Dot(second) / 3);
        Trace = (2 * Trace) + ((Math.Abs(coupling * linear) < 1e-4 ? series : -LinearAlgebra.Determinant(factors, pivots).Log / coupling) / 2);

        first.SetIdentity();
        algebra.SolveLu(factors, pivots, first);
        double magnification = 1 - size;
        for (int i = 0; i < size; i++)
        {
            magnification += first[i, i];
        }

        Apply(Value, propagated, Value);
        algebra.Multiply(first, gramian, second);
        algebra.Multiply(transition, second, first);
        Kernels.Transpose(first, second);
        algebra.MultiplySymmetric(transition, second, first);
        gramian.Set(gramian, 1, first);
        algebra.Multiply(transition, propagated, first);
        first.CopyTo(transition);
        return magnification;
    }
}
