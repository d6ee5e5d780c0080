using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// States the trading rule as a program in the exposures z, with z₀ those held and q the pull, θ + α κ ρ∇S:
/// maximise z·q − ½ zᵀρ z − Σ width |z − z₀| − Σ fee max(−z, 0), within the limits.
/// An asset is left alone while its net pull, q − ρ z, is within its width.
/// </summary>
internal sealed class TradingProgram<V>(Arena arena, AllowedSet allowed, CostSchedule costs)
    where V : unmanaged, ILanes<V>
{
    // The width's rule. The benchmarks' `trading` command holds it against the true optimum and a tuned rival.

    /// <summary>The factor in the cube-root law of small costs.</summary>
    private const double SmallCostFactor = 1.5;

    /// <summary>−ζ(½)/√(2π): a barrier watched at intervals acts as one this many standard deviations of an interval further out.</summary>
    private const double Overshoot = 0.5826;

    /// <summary>The share of the width that stays, however long the interval.</summary>
    private const double LeastShareKept = 1.0 / 3;

    /// <summary>At the horizon no trade can repay its cost. This floor under the time left keeps the width finite.</summary>
    private const double ShortestTimeLeft = 1e-7;

    // Each asset's weight for one unit of exposure.
    private readonly Row weightScale = arena.Row(allowed.Lower.Length);

    public QuadraticProgram Program { get; } = allowed.CreateProgram(arena);

    /// <summary>ρ z for a target that needed no solve.</summary>
    public Row TargetRisk { get; } = arena.Row(allowed.Lower.Length);

    /// <summary>Turns the limits on weights into limits on exposures. At a price of zero an asset has no weight, and so no bounds.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteLimits(in Valuation state, double riskScale)
    {
        QuadraticProgram program = Program;
        if (state.CovarianceMoves || program.Hessian.Rows == 0)
        {
            program.SetHessian(state.Covariance);
        }

        double tolerancePerWealth = allowed.IsLimited ? state.Units / state.Wealth : 1;
        program.Share = 1 / riskScale;
        program.MostVariance = allowed.Volatility * allowed.Volatility / (tolerancePerWealth * tolerancePerWealth * riskScale);
        for (int i = 0; i < weightScale.Length; i += V.Count)
        {
            V traded = V.Greater(allowed.Traded.Load<V>(i), V.Zero);
            V scale = traded & (V.All(tolerancePerWealth) * state.Point.InverseScale.Load<V>(i) * state.Point.Prices.Load<V>(i));
            V inverse = V.All(1) / scale;
            V unpriced = V.Equal(scale, V.Zero);
            V fromLower = V.Select(unpriced, V.All(double.NegativeInfinity), allowed.Lower.Load<V>(i) * inverse);
            V fromUpper = V.Select(unpriced, V.All(double.PositiveInfinity), allowed.Upper.Load<V>(i) * inverse);
            weightScale.Store(i, scale);
            program.Lower.Store(i, traded & V.Min(fromLower, fromUpper));
            program.Upper.Store(i, traded & V.Max(fromLower, fromUpper));
            program.Coefficients[QuadraticProgram.AbsoluteRow].Store(i, allowed.Rows[0].Loadings.Load<V>(i) * V.Abs(scale));
        }

        for (int row = 1; row < program.RowCount; row++)
        {
            Rows<V>.Multiply(allowed.Rows[row].Loadings, weightScale, program.Coefficients[row]);
        }
    }

    /// <summary>Writes the exposures held, the widths and the borrowing fees, after the limits.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteCosts(in Valuation state, Row noise, Row held)
    {
        QuadraticProgram program = Program;
        V inverseTimeLeft = V.All(1 / Math.Max(state.TimeLeft, ShortestTimeLeft));
        V overshoot = V.All(Overshoot * Math.Sqrt(costs.Interval));
        for (int i = 0; i < held.Length; i += V.Count)
        {
            V traded = V.Greater(allowed.Traded.Load<V>(i), V.Zero);
            V inverseScale = state.Point.InverseScale.Load<V>(i);
            V price = V.Abs(state.Point.Prices.Load<V>(i));
            V cost = V.MultiplyAdd(costs.Proportional.Load<V>(i), price, costs.PerUnit.Load<V>(i)) * inverseScale;
            V width = costs.ChargesTrades ? Width(cost, noise.Load<V>(i), program.InverseRoots.Load<V>(i), inverseTimeLeft, overshoot) : V.Zero;
            program.Anchor.Store(i, traded & (held.Load<V>(i) / (V.All(state.Units) * inverseScale)));
            program.AnchorSlope.Store(i, traded & width);
            program.ShortSlope.Store(i, traded & (costs.Borrow.Load<V>(i) * price * inverseScale));
        }
    }

    /// <summary>
    /// Writes the pull of the exposures that would be best without limits or costs. False if no solve is needed: they are then
    /// the answer, scaled by the share, and <see cref="TargetRisk"/> belongs to them.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public bool WriteTarget(Row target, bool hasCosts)
    {
        QuadraticProgram program = Program;
        for (int i = target.Length; i < Simd.Pad(target.Length); i++)
        {
            target[i] = 0;
        }

        Kernels.RowTimes(target, program.Hessian, program.Pull);
        if (hasCosts)
        {
            return true;
        }

        Rows<V>.Scale(target, program.Share);
        program.Pull.CopyTo(TargetRisk);
        Rows<V>.Scale(TargetRisk, program.Share);
        return !IsAllowed(target);
    }

    /// <summary>1 if an exposure is at its asset's highest weight, −1 at its lowest, and otherwise 0.</summary>
    public int BoundReached(int asset, double exposure)
    {
        int side = exposure == Program.Upper[asset] ? 1 : exposure == Program.Lower[asset] ? -1 : 0;
        return side * Math.Sign(weightScale[asset]);
    }

    [MethodImpl(AggressiveInlining)]
    public bool AnyBoundReached(Row exposures)
    {
        V reached = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            V atBound = V.Equal(exposure, Program.Lower.Load<V>(i)) | V.Equal(exposure, Program.Upper.Load<V>(i));
            reached |= atBound & V.Greater(allowed.Traded.Load<V>(i), V.Zero);
        }

        return reached.SignBits() != 0;
    }

    // width³ = (3/2) ε s² + (ε s/σ)³ + (ε/τ)³: the law of small costs, and the trades that reversion, or the time left, cannot repay.
    [MethodImpl(AggressiveInlining)]
    private static V Width(V cost, V noise, V inverseVolatility, V inverseTimeLeft, V overshoot)
    {
        V byReversion = cost * noise * inverseVolatility;
        V byTimeLeft = cost * inverseTimeLeft;
        V cube = (V.All(SmallCostFactor) * cost * noise * noise) + (byReversion * byReversion * byReversion) + (byTimeLeft * byTimeLeft * byTimeLeft);
        V width = V.Greater(cube, V.All(1e-290)) & LaneMath.Exp(LaneMath.Log(V.Min(cube, V.All(1e290))) * V.All(1.0 / 3));
        return V.Max(width - (overshoot * noise), V.All(LeastShareKept) * width);
    }

    private bool IsAllowed(Row exposures)
    {
        QuadraticProgram program = Program;
        V outside = V.Zero;
        V gross = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            outside |= V.Greater(exposure, program.Upper.Load<V>(i)) | V.Greater(program.Lower.Load<V>(i), exposure);
            gross = V.MultiplyAdd(V.Abs(exposure), program.Coefficients[QuadraticProgram.AbsoluteRow].Load<V>(i), gross);
        }

        bool inside = outside.SignBits() == 0 && gross.Sum() <= program.RowUpper[QuadraticProgram.AbsoluteRow];
        for (int row = 1; row < program.RowCount && inside; row++)
        {
            double sum = Rows<V>.Dot(exposures, program.Coefficients[row]);
            inside = sum >= program.RowLower[row] && sum <= program.RowUpper[row];
        }

        return inside && Rows<V>.Dot(exposures, TargetRisk) <= program.MostVariance;
    }
}
