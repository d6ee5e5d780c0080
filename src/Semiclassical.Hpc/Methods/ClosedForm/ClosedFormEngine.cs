using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The closed form of a model that is linear in ξ. The state is z = (ξ, 1, ε), where ε scales Itô's term in the drift,
/// so that H = (m/2) pᵀC p + pᵀB z + ½ zᵀU z, and the powers of ε in the quadratic value are the orders of the expansion.
/// </summary>
internal sealed class ClosedFormEngine : Engine
{
    private readonly Arena arena = new();

    public ClosedFormEngine(MarketModel model, Frame frame, SolverOptions options)
    {
        int n = frame.Count, size = n + 2;
        (Frame, Options) = (frame, options);
        (Covariance, Drift, Potential) = (arena.Matrix(size, size), arena.Matrix(size, size), arena.Matrix(size, size));
        frame.Covariance.CopyTo(Covariance);
        var scratch = new Arena();
        Matrix excess = scratch.Matrix(n, size), weighted = scratch.Matrix(n, size);
        if (frame is LinearFrame linear)
        {
            Describe(linear, excess);
        }
        else
        {
            Describe((SeparableFrame)frame, excess, scratch);
        }

        frame.Algebra.Multiply(frame.Precision, excess, weighted);
        frame.Algebra.MultiplyTransposed(excess, weighted, Potential);
        FastestRate = (model.FastestSpeed * frame.Investor.K) + ((1 + frame.Investor.K) * frame.LargestFinancingRate)
            + Math.Sqrt(Math.Abs(frame.Investor.Coupling * Covariance.Dot(Potential)));
        GC.KeepAlive(scratch);
    }

    public override SolveMethod Method => SolveMethod.ClosedForm;

    public Frame Frame { get; }

    public SolverOptions Options { get; }

    public Matrix Covariance { get; }

    /// <summary>B.</summary>
    public Matrix Drift { get; }

    /// <summary>U.</summary>
    public Matrix Potential { get; }

    /// <summary>A bound on the Hamiltonian matrix's eigenvalues.</summary>
    public double FastestRate { get; }

    public override Evaluator CreateEvaluator() => new ClosedFormEvaluator(this);

    private void Describe(LinearFrame frame, Matrix excess)
    {
        int n = frame.Count;
        frame.ExcessGain.CopyTo(excess);
        for (int i = 0; i < n; i++)
        {
            excess[i, n] = frame.ExcessOffset[i];
            Drift[i, frame.IsLogarithmic ? n : i] = frame.FinancingRates[i];
            Drift[i, n + 1] = frame.IsLogarithmic ? -frame.Covariance[i, i] / 2 : 0;
        }

        Drift.Slice(0, n).Set(Drift, frame.Investor.K, excess);
    }

    private void Describe(SeparableFrame frame, Matrix excess, Arena scratch)
    {
        int n = frame.Count;
        var origin = new Coefficients(scratch, 1, n);
        frame.Evaluate(scratch.Matrix(1, n), origin, higherDerivatives: true);
        for (int i = 0; i < n; i++)
        {
            (excess[i, i], excess[i, n]) = (origin.Sharpe1[0, i], origin.Sharpe[0, i]);
            (Drift[i, i], Drift[i, n], Drift[i, n + 1]) = (origin.Drift1[0, i], origin.Drift[0, i], -origin.Slope[0, i] / 2);
        }
    }
}
