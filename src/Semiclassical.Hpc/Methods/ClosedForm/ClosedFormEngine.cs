using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The closed form of a model that is linear in ξ. The state is z = (ξ, 1, ε), where ε scales Itô's term in the drift,
/// so that H = (m/2) pᵀM p + pᵀB z + ½ zᵀU z, and the powers of ε in the quadratic value are the orders of the expansion.
/// Here m is the frame's coupling.
/// </summary>
internal sealed class ClosedFormEngine : Engine
{
    private readonly Arena arena = new();

    public ClosedFormEngine(MarketModel model, Frame frame, SolverOptions options)
    {
        Frame = frame;
        Options = options;
        Mass = arena.Matrix(Size, Size);
        Drift = arena.Matrix(Size, Size);
        Potential = arena.Matrix(Size, Size);

        var scratch = new Arena();
        Matrix excess = scratch.Matrix(frame.Count, Size);
        Matrix myopic = scratch.Matrix(frame.Count, Size);
        if (frame is LinearFrame linear)
        {
            Describe(linear, excess);
        }
        else
        {
            Describe((SeparableFrame)frame, excess, scratch);
        }

        frame.Algebra.Multiply(frame.Precision, excess, myopic);
        frame.Algebra.MultiplyTransposed(excess, myopic, Potential);
        GC.KeepAlive(scratch);
        FastestRate = DriftRate(model) + Math.Sqrt(Math.Abs(frame.Coupling * Mass.Dot(Potential)));
    }

    public override SolveMethod Method => SolveMethod.ClosedForm;

    public Frame Frame { get; }

    public SolverOptions Options { get; }

    /// <summary>The length of z.</summary>
    public int Size => Frame.Count + 2;

    /// <summary>Where z has its 1.</summary>
    public int ConstantEntry => Frame.Count;

    /// <summary>Where z has ε.</summary>
    public int ItoEntry => Frame.Count + 1;

    /// <summary>M, which is the covariance where all is traded.</summary>
    public Matrix Mass { get; }

    /// <summary>B.</summary>
    public Matrix Drift { get; }

    /// <summary>U.</summary>
    public Matrix Potential { get; }

    /// <summary>A bound on the Hamiltonian matrix's eigenvalues.</summary>
    public double FastestRate { get; }

    public override Evaluator CreateEvaluator(Expansion shape) => new ClosedFormEvaluator(this);

    // A bound on the eigenvalues of B.
    private double DriftRate(MarketModel model)
    {
        double k = Frame.Investor.K;
        return model is LinearModel linear && Frame.HasSignals
            ? linear.FastestRateOf((row, column) => Drift[row, column])
            : (model.FastestSpeed * k) + ((1 + k) * Frame.LargestFinancingRate);
    }

    private void Describe(LinearFrame frame, Matrix excess)
    {
        frame.Mass.CopyTo(Mass);
        frame.ExcessGain.CopyTo(excess);
        for (int i = 0; i < frame.Count; i++)
        {
            excess[i, ConstantEntry] = frame.ExcessOffset[i];
            Drift[i, frame.InLogs(i) ? ConstantEntry : i] = frame.FinancingRates[i];
        }

        // b = k e + r x for a traded asset, and a + κ Gᵀe for a signal.
        Drift.Slice(0, frame.Count).Set(Drift, frame.Investor.K, excess);
        for (int s = 0; s < frame.Signals.Length; s++)
        {
            Row drift = Drift[frame.Signals[s]];
            Kernels.RowTimes(frame.Hedge.Ratios[s], excess, drift);
            TensorPrimitives.MultiplyAdd<double>(drift, frame.Investor.Kappa, excess[frame.Signals[s]], drift);
        }

        for (int i = 0; i < frame.Count; i++)
        {
            Drift[i, ItoEntry] = frame.InLogs(i) ? -frame.Covariance[i, i] / 2 : 0;
        }
    }

    private void Describe(SeparableFrame frame, Matrix excess, Arena scratch)
    {
        frame.Covariance.CopyTo(Mass);
        var origin = new Coefficients(scratch, 1, frame.Count);
        frame.Evaluate(scratch.Matrix(1, frame.Count), origin, higherDerivatives: true);
        for (int i = 0; i < frame.Count; i++)
        {
            excess[i, i] = origin.Sharpe1[0, i];
            excess[i, ConstantEntry] = origin.Sharpe[0, i];
            Drift[i, i] = origin.Drift1[0, i];
            Drift[i, ConstantEntry] = origin.Drift[0, i];
            Drift[i, ItoEntry] = -origin.Slope[0, i] / 2;
        }
    }
}
