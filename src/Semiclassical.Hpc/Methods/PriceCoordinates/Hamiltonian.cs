using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// One thread's evaluation of a recorded Hamiltonian and its derivatives. Each step builds on the one before it:
/// <see cref="MoveTo"/>, <see cref="SetMomentum"/>, <see cref="Linearise"/> and <see cref="WriteSource"/>.
/// </summary>
internal sealed class Hamiltonian<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Frame frame;
    private readonly HamiltonianFormula formula;
    private readonly Tape tape;
    private readonly Differentiator<V> differentiator;
    private readonly int n;
    private readonly Row momentum;

    /// <summary>The derivative of the best holdings w in the position.</summary>
    private readonly Matrix holdingsSlope;

    /// <summary>A direction in each column: n rows each for the moves of the position, the momentum and the holdings.</summary>
    private readonly Matrix directions;
    private readonly Row momentumCurve;
    private readonly Row holdingsCurve;
    private readonly Matrix diffusionWeights;
    private readonly Row shock;
    private readonly Row scratch;

    public Hamiltonian(Arena arena, Frame frame, HamiltonianFormula formula)
    {
        this.frame = frame;
        this.formula = formula;
        n = frame.Count;
        Market = new LocalMarket(arena, frame, formula);
        tape = Market.Tape;
        differentiator = new(arena, tape);
        momentum = arena.Row(n);
        holdingsSlope = arena.Matrix(n, n);
        directions = arena.Matrix(3 * n, n);
        momentumCurve = arena.Row(n);
        holdingsCurve = arena.Row(n);
        diffusionWeights = arena.Matrix(n, formula.Factors);
        shock = arena.Row(formula.Factors);
        scratch = arena.Row(n);
        Velocity = arena.Row(n);
        Gradient = arena.Row(n);
        Curvature = arena.Matrix(n, n);
        Jacobian = arena.Matrix(n, n);
    }

    public LocalMarket Market { get; }

    /// <summary>H_p.</summary>
    public Row Velocity { get; }

    /// <summary>H_x.</summary>
    public Row Gradient { get; }

    /// <summary>H_xx.</summary>
    public Matrix Curvature { get; }

    /// <summary>H_px: the derivative of the velocity.</summary>
    public Matrix Jacobian { get; }

    /// <summary>The integrand of S0, H − p·H_p.</summary>
    public double Lagrangian => tape.ValueOf(formula.Value) - Rows<V>.Dot(momentum, Velocity);

    private Matrix PositionMoves => directions.Slice(0, n);

    private Matrix MomentumMoves => directions.Slice(n, n);

    private Matrix HoldingsMoves => directions.Slice(2 * n, n);

    /// <summary>False outside the model's domain. The time serves only to report that.</summary>
    public bool MoveTo(Row position, double elapsed) => Market.MoveTo(position, elapsed);

    /// <summary>Finds the velocity and the gradient.</summary>
    public void SetMomentum(Row value)
    {
        // The best holdings are the myopic ones, plus κ times the hedge of the signals' momenta.
        Row holdings = tape.Value.Slice(formula.Holdings, n);
        Market.Myopic.CopyTo(holdings);
        Market.Hedge.AddMatching(value, frame.Investor.Kappa, holdings);
        value.CopyTo(momentum);
        value.CopyTo(tape.Value.Slice(formula.Momenta, n));

        int nodes = tape.Value.Length;
        tape.Forward(formula.ModelEnd, nodes);
        tape.ClearAdjoints();
        tape.Seed(formula.Value, 1);
        tape.Reverse(nodes);
        tape.Adjoint.Slice(formula.Positions, n).CopyTo(Gradient);
        tape.Adjoint.Slice(formula.Momenta, n).CopyTo(Velocity);
    }

    /// <summary>Finds the velocity alone, which needs no factorisation where all is traded. False outside the model's domain.</summary>
    public bool FindVelocity(Row position, Row value, double elapsed)
    {
        if (frame.HasSignals)
        {
            bool isInside = MoveTo(position, elapsed);
            SetMomentum(value);
            return isInside;
        }

        if (!Market.Evaluate(position, elapsed))
        {
            return false;
        }

        Kernels.RowTimes(value, Market.Diffusion, shock);
        for (int i = 0; i < n; i++)
        {
            double steering = frame.Coupling * Rows<V>.Dot(Market.Diffusion[i], shock);
            Velocity[i] = steering + (frame.Investor.K * Market.Excess[i]) + (frame.FinancingRates[i] * position[i]);
        }

        return true;
    }

    /// <summary>Finds the curvature and the Jacobian.</summary>
    public void Linearise()
    {
        directions.Clear();
        PositionMoves.AddToDiagonal(1);
        for (int column = 0; column < n; column += V.Count)
        {
            Differentiate(column, twice: false);
            Registers<V> slopes = differentiator.AdjointTangent;
            for (int i = 0; i < n; i++)
            {
                Curvature[i].Store(column, slopes[formula.Positions + i]);
                Jacobian[i].Store(column, slopes[formula.Momenta + i]);
                holdingsSlope[i].Store(column, slopes[formula.Holdings + i]);
            }
        }

        // So far the holdings were fixed, and their slope holds H_wx. They move by C_xx⁻¹ H_wx, which adds a Schur complement.
        for (int s = 0; s < frame.Signals.Length; s++)
        {
            Row signalSlope = Jacobian[frame.Signals[s]];
            Kernels.RowTimes(Market.Hedge.Ratios[s], holdingsSlope, scratch);
            Rows<V>.AddScaled(signalSlope, frame.Investor.Kappa, scratch, signalSlope);
        }

        Matrix complement = PositionMoves;
        frame.Algebra.SolveTriangular(Market.TradedFactor, holdingsSlope, transposed: true);
        frame.Algebra.MultiplyTransposed(holdingsSlope, holdingsSlope, complement);
        Curvature.Set(Curvature, 1, complement);
        frame.Algebra.SolveTriangular(Market.TradedFactor, holdingsSlope, transposed: false);
    }

    /// <summary>Writes twice the source of ∇S1, given P and a root R of the paths' covariance, Σ = R Rᵀ. It spends the linearisation.</summary>
    public void WriteSource(Matrix hessian, Matrix root, Row source)
    {
        // A stationary value's third derivative needs only the first derivative of w, so each direction u is lifted to (u, P u, w′u).
        AddHedgeToHoldingsSlope(hessian);
        root.CopyTo(PositionMoves);
        frame.Algebra.Multiply(hessian, root, MomentumMoves);
        frame.Algebra.Multiply(holdingsSlope, root, HoldingsMoves);
        source.Clear();
        momentumCurve.Clear();
        holdingsCurve.Clear();
        for (int column = 0; column < n; column += V.Count)
        {
            Differentiate(column, twice: true);
            Registers<V> curves = differentiator.AdjointCurve;
            for (int i = 0; i < n; i++)
            {
                source[i] += curves[formula.Positions + i].Sum();
                momentumCurve[i] += curves[formula.Momenta + i].Sum();
                holdingsCurve[i] += curves[formula.Holdings + i].Sum();
            }
        }

        Kernels.RowTimes(momentumCurve, hessian, scratch);
        Rows<V>.AddScaled(source, 1, scratch, source);
        Kernels.RowTimes(holdingsCurve, holdingsSlope, scratch);
        Rows<V>.AddScaled(source, 1, scratch, source);
        AddTraceGradient(hessian, source);
    }

    // Along the optimal paths the momentum moves by P u, and the signals' part of that moves the holdings too.
    private void AddHedgeToHoldingsSlope(Matrix hessian)
    {
        for (int s = 0; s < frame.Signals.Length; s++)
        {
            for (int i = 0; i < n; i++)
            {
                double ratio = frame.Investor.Kappa * Market.Hedge.Ratios[s, i];
                Rows<V>.AddScaled(holdingsSlope[i], ratio, hessian[frame.Signals[s]], holdingsSlope[i]);
            }
        }
    }

    // ∇ tr(C P) at a fixed P has the weights 2 P B on the diffusion.
    private void AddTraceGradient(Matrix hessian, Row source)
    {
        frame.Algebra.Multiply(hessian, Market.Diffusion, diffusionWeights);
        tape.ClearAdjoints();
        for (int i = 0; i < n; i++)
        {
            Symbol[] entries = formula.Diffusion[i];
            for (int j = 0; j < entries.Length; j++)
            {
                tape.Seed(entries[j], 2 * diffusionWeights[i, j]);
            }
        }

        tape.Reverse(formula.ModelEnd);
        for (int i = 0; i < n; i++)
        {
            source[i] += tape.Adjoint[formula.Positions + i];
        }
    }

    // The three blocks of inputs lie in consecutive nodes, as the directions' rows do.
    private void Differentiate(int column, bool twice)
    {
        for (int i = 0; i < 3 * n; i++)
        {
            differentiator.Tangent[formula.Positions + i] = directions[i].Load<V>(column);
        }

        differentiator.Run(twice);
    }
}
