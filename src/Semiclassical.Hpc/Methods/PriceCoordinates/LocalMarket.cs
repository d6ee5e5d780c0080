using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>One thread's evaluation of a recorded model at one position z = x/unit: all of its Hamiltonian that needs no momentum.</summary>
internal sealed class LocalMarket
{
    private readonly Frame frame;
    private readonly HamiltonianFormula formula;
    private readonly Matrix transposedDiffusion;
    private readonly int n;

    public LocalMarket(Arena arena, Frame frame, HamiltonianFormula formula)
    {
        this.frame = frame;
        this.formula = formula;
        n = frame.Count;
        Tape = new Tape(arena, formula.Formula);
        Excess = arena.Row(n);
        Diffusion = arena.Matrix(n, formula.Factors);
        transposedDiffusion = arena.Matrix(formula.Factors, n);
        Covariance = arena.Matrix(n, n);
        TradedFactor = arena.Matrix(n, n);
        Myopic = arena.Row(n);
        Hedge = new SignalHedge(arena, n, frame.Signals);
        Mass = frame.HasSignals ? arena.Matrix(n, n) : Covariance;
    }

    public Tape Tape { get; }

    /// <summary>The last fault met since it was cleared.</summary>
    public Outcome? Fault { get; set; }

    /// <summary>The size in prices of one unit of each position. Like the next, it is not padded.</summary>
    public Row Units => Tape.Value.Slice(formula.Units, n);

    public Row Position => Tape.Value.Slice(formula.Positions, n);

    /// <summary>e, or a signal's whole drift.</summary>
    public Row Excess { get; }

    /// <summary>B.</summary>
    public Matrix Diffusion { get; }

    public Matrix Covariance { get; }

    /// <summary>The upper Cholesky factor of the traded assets' covariance, with the identity at the signals.</summary>
    public Matrix TradedFactor { get; }

    /// <summary>C_xx⁻¹e, with zeros at the signals.</summary>
    public Row Myopic { get; }

    public SignalHedge Hedge { get; }

    /// <summary>H_pp divided by the frame's coupling: the covariance, or with signals M.</summary>
    public Matrix Mass { get; }

    public void SetUnit(int asset, double unit)
    {
        Tape.Value[formula.Units + asset] = unit;
        Tape.Value[formula.InverseUnits + asset] = 1 / unit;
    }

    /// <summary>Takes each asset's volatility at these prices as its unit, writes the prices in those units and moves there.</summary>
    public bool Rescale(Row prices, Row position)
    {
        for (int i = 0; i < n; i++)
        {
            SetUnit(i, 1);
        }

        if (!Evaluate(prices, 0))
        {
            return false;
        }

        for (int i = 0; i < n; i++)
        {
            double volatility = TensorPrimitives.Norm<double>(Diffusion[i]);
            SetUnit(i, volatility > 0 ? volatility : 1);
            position[i] = prices[i] / Units[i];
        }

        return MoveTo(position, 0);
    }

    /// <summary>Turns a path's positions into prices, and its momenta into gradients in the prices.</summary>
    public void ToPrices(Matrix positions, Matrix momenta)
    {
        for (int node = 0; node < positions.Rows; node++)
        {
            TensorPrimitives.Multiply<double>(positions[node], Units, positions[node]);
            TensorPrimitives.Divide<double>(momenta[node], Units, momenta[node]);
        }
    }

    /// <summary>Evaluates the drift and the diffusion alone. The time serves only to report a fault.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(Row position, double elapsed)
    {
        Tape tape = Tape;
        position.CopyTo(Position);
        tape.Forward(1, formula.ModelEnd);
        for (int i = 0; i < n; i++)
        {
            Excess[i] = tape.ValueOf(formula.Excess[i]);
            if (!double.IsFinite(Excess[i]))
            {
                return Fail("the drift is not a finite number", i, elapsed);
            }

            Symbol[] entries = formula.Diffusion[i];
            Row loadings = Diffusion[i];
            double sum = 0;
            for (int j = 0; j < entries.Length; j++)
            {
                loadings[j] = tape.ValueOf(entries[j]);
                sum += loadings[j];
            }

            if (!double.IsFinite(sum))
            {
                return Fail("the diffusion is not a finite number", i, elapsed);
            }
        }

        return true;
    }

    /// <summary>Also finds all that follows from them.</summary>
    public bool MoveTo(Row position, double elapsed)
    {
        if (!Evaluate(position, elapsed))
        {
            return false;
        }

        Kernels.Transpose(Diffusion, transposedDiffusion);
        frame.Algebra.MultiplySymmetric(Diffusion, transposedDiffusion, Covariance);
        if (Factorise() is >= 0 and var asset)
        {
            return Fail("the covariance is not positive definite", asset, elapsed);
        }

        Excess.CopyTo(Myopic);
        Hedge.ClearSignals(Myopic);
        Kernels.SolveFactored(TradedFactor, Myopic);
        if (frame.HasSignals)
        {
            Hedge.Update(Covariance, TradedFactor);
            Hedge.WriteMass(Covariance, frame.Investor, Mass);
        }

        return true;
    }

    /// <summary>Writes the derivative of the excess drift, a row for each asset. It spends the tape's adjoints.</summary>
    public void WriteExcessSlope(Matrix slope)
    {
        for (int i = 0; i < n; i++)
        {
            Tape.ClearAdjoints();
            Tape.Seed(formula.Excess[i], 1);
            Tape.Reverse(formula.ModelEnd);
            Tape.Adjoint.Slice(formula.Positions, n).CopyTo(slope[i]);
        }
    }

    /// <summary>Writes the derivative of the log of each asset's volatility likewise.</summary>
    public void WriteScaleSlope(Matrix slope)
    {
        for (int i = 0; i < n; i++)
        {
            Tape.ClearAdjoints();
            for (int j = 0; j < formula.Diffusion[i].Length && Covariance[i, i] > 0; j++)
            {
                Tape.Seed(formula.Diffusion[i][j], Diffusion[i, j] / Covariance[i, i]);
            }

            Tape.Reverse(formula.ModelEnd);
            Tape.Adjoint.Slice(formula.Positions, n).CopyTo(slope[i]);
        }
    }

    // Returns the first traded asset that has too little noise of its own, or −1. The managed kernel leaves its pivot in place.
    private int Factorise()
    {
        Covariance.CopyTo(TradedFactor);
        Hedge.MaskSignals(TradedFactor);
        LinearAlgebra.Managed.Cholesky(TradedFactor);
        for (int i = 0; i < n; i++)
        {
            bool hasOwnNoise = TradedFactor[i, i] > Math.Sqrt(CovarianceCheck.SmallestPivot * Covariance[i, i]);
            if (!hasOwnNoise && !frame.Signals.Contains(i))
            {
                return i;
            }
        }

        return -1;
    }

    private bool Fail(string reason, int asset, double elapsed)
    {
        Fault = Outcome.Failed(reason, asset) with { Price = Position[asset] * Units[asset], Elapsed = elapsed };
        return false;
    }
}
