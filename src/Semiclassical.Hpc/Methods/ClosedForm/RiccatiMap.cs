using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The map P ↦ Q + AᵀP (I − m W P)⁻¹A across a span of time, where A is the transition and W the Gramian. A short step comes from
/// the exponential of the Hamiltonian matrix and is then doubled, because one exponential over a long horizon overflows.
/// </summary>
internal sealed class RiccatiMap(Arena arena, ClosedFormEngine engine)
{
    public const int MostDoublings = 60;

    /// <summary>The first step is at most one over this of a relaxation time.</summary>
    private const double StepsPerRelaxation = 256;

    // Each doubling can double the first step's rounding, and a nearly singular factor magnifies it.
    private const double FirstRounding = 2e-16;
    private const double SmallestError = 1e-12;

    /// <summary>Below this size of m tr(W Q), a logarithm would cancel and its series is used.</summary>
    private const double SeriesLimit = 1e-4;

    private readonly int size = engine.Size;
    private readonly LinearAlgebra algebra = engine.Frame.Algebra;
    private readonly double coupling = engine.Frame.Coupling;
    private readonly MatrixExponential exponential = new(arena, 2 * engine.Size, engine.Frame.Algebra);
    private readonly Matrix hamiltonian = arena.Matrix(2 * engine.Size, 2 * engine.Size);
    private readonly Matrix flow = arena.Matrix(2 * engine.Size, 2 * engine.Size);
    private readonly Matrix transition = Square(arena, engine);
    private readonly Matrix gramian = Square(arena, engine);

    /// <summary>W P, and the LU factors of I − m W P, for the last P that was propagated.</summary>
    private readonly Matrix feedback = Square(arena, engine);
    private readonly Matrix factors = Square(arena, engine);
    private readonly int[] pivots = new int[engine.Size];

    /// <summary>What carries the state across the first half of a doubled span.</summary>
    private readonly Matrix halfway = Square(arena, engine);
    private readonly Matrix product = Square(arena, engine);
    private readonly Matrix transposed = Square(arena, engine);
    private readonly Matrix margin = arena.Matrix(engine.Frame.Count, engine.Frame.Count);
    private int doublings;
    private double magnification;

    /// <summary>Q: the Hessian at the span's start, given zero at its end.</summary>
    public Matrix Value { get; } = Square(arena, engine);

    /// <summary>½ ∫ tr(M P) ds.</summary>
    public double Trace { get; private set; }

    private static Outcome Overflow => Outcome.Failed("the closed form overflows");

    private Outcome Built =>
        new(SolveStatus.Converged, SmallestError + (Math.ScaleB(FirstRounding, doublings) * magnification), Steps: doublings + 1);

    public Outcome Build(double duration, CancellationToken cancellation)
    {
        double needed = Math.Max(0, Math.Ceiling(Math.Log2(StepsPerRelaxation * duration * engine.FastestRate)));
        if (!(needed <= MostDoublings) || !Start(Math.ScaleB(duration, -(int)needed)))
        {
            return Overflow;
        }

        Outcome outcome = Built;
        while (doublings < needed && outcome.Status == SolveStatus.Converged)
        {
            outcome = Extend(cancellation);
        }

        return outcome;
    }

    /// <summary>Doubles the span.</summary>
    public Outcome Extend(CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return Outcome.Cancelled;
        }

        if (!Propagate(Value, halfway))
        {
            return Overflow;
        }

        if (coupling > 0 && !HasMargin())
        {
            return Outcome.Indefinite(engine.Frame.Investor);
        }

        DoubleTrace();
        Apply(Value, halfway, Value);
        DoubleGramian();
        algebra.Multiply(transition, halfway, product);
        product.CopyTo(transition);
        doublings++;
        return Built;
    }

    /// <summary>Writes (I − m W P)⁻¹A, which carries the state across the span, given P at its end.</summary>
    public bool Propagate(Matrix later, Matrix propagator)
    {
        algebra.Multiply(gramian, later, feedback);
        factors.SetIdentity();
        factors.Set(factors, -coupling, feedback);
        if (!algebra.Lu(factors, pivots))
        {
            return false;
        }

        transition.CopyTo(propagator);
        algebra.SolveLu(factors, pivots, propagator);
        return true;
    }

    /// <summary>The Hessian at the span's start, from the one at its end and its propagator. The two Hessians may be the same matrix.</summary>
    public void Apply(Matrix later, Matrix propagator, Matrix earlier)
    {
        algebra.Multiply(later, propagator, transposed);
        algebra.MultiplyTransposed(transition, transposed, product);
        Kernels.Transpose(product, transposed);
        earlier.Set(Value, 0.5, product);
        earlier.Set(earlier, 0.5, transposed);
    }

    private static Matrix Square(Arena arena, ClosedFormEngine engine) => arena.Matrix(engine.Size, engine.Size);

    // The coupling may multiply either M or U. One choice gives W and the other Q, so that neither is divided by it.
    private bool Start(double step)
    {
        doublings = 0;
        magnification = 1;
        if (!Flow(step, massFactor: 1, potentialFactor: coupling))
        {
            return false;
        }

        flow.Block(0, size, size).CopyTo(product);
        algebra.Multiply(transition, product, gramian);
        gramian.Scale(-1);
        if (!Flow(step, massFactor: coupling, potentialFactor: 1))
        {
            return false;
        }

        flow.Block(size, 0, size).CopyTo(product);
        algebra.Multiply(product, transition, Value);

        // The trapezoidal rule with its end correction, from the Riccati equation's own slopes.
        algebra.Multiply(engine.Mass, Value, product);
        Kernels.Transpose(product, transposed);
        double slopeChange = (2 * engine.Drift.Dot(transposed)) + (coupling * product.Dot(transposed));
        Trace = (step / 4 * engine.Mass.Dot(Value)) - (step * step / 24 * slopeChange);
        return true;
    }

    // The exponential backward over one step, and the transition, which is the inverse of its first block.
    private bool Flow(double step, double massFactor, double potentialFactor)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                hamiltonian[i, j] = -step * engine.Drift[i, j];
                hamiltonian[i, size + j] = -step * massFactor * engine.Mass[i, j];
                hamiltonian[size + i, j] = step * potentialFactor * engine.Potential[i, j];
                hamiltonian[size + i, size + j] = step * engine.Drift[j, i];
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
        algebra.Multiply(feedback, gramian, product);
        margin.Set(gramian.Block(0, 0, margin.Rows), -coupling, product.Block(0, 0, margin.Rows));
        return engine.Frame.Factorise(margin, gramian);
    }

    // Joining two spans adds −log det(I − m W Q) / 2m.
    private void DoubleTrace()
    {
        double linear = gramian.Dot(Value);
        double joint;
        if (Math.Abs(coupling * linear) < SeriesLimit)
        {
            Kernels.Transpose(feedback, transposed);
            algebra.Multiply(feedback, feedback, product);
            joint = linear + (coupling * feedback.Dot(transposed) / 2) + (coupling * coupling * product.Dot(transposed) / 3);
        }
        else
        {
            joint = -LinearAlgebra.Determinant(factors, pivots).Log / coupling;
        }

        Trace = (2 * Trace) + (joint / 2);
    }

    // W grows by A (I − m W Q)⁻¹ W Aᵀ. That inverse's trace tells how much the step magnifies rounding.
    private void DoubleGramian()
    {
        product.SetIdentity();
        algebra.SolveLu(factors, pivots, product);
        double growth = 1 - size;
        for (int i = 0; i < size; i++)
        {
            growth += product[i, i];
        }

        magnification = Math.Max(magnification, growth);
        algebra.Multiply(product, gramian, transposed);
        algebra.Multiply(transition, transposed, product);
        Kernels.Transpose(product, transposed);
        algebra.MultiplySymmetric(transition, transposed, product);
        gramian.Set(gramian, 1, product);
    }
}
