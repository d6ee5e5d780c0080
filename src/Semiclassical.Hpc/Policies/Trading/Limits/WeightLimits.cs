using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Makes a program in the exposures, and states in it the risk and the limits on weights at a state.</summary>
internal sealed class WeightLimits<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AllowedSet allowed;

    public WeightLimits(Arena arena, Policy policy)
    {
        allowed = policy.Allowed;
        Program = allowed.CreateProgram(arena);
        WeightScale = arena.Row(Program.Count);
        if (policy.Value.Frame.Factors is { } factors)
        {
            Program.SetHessian(factors);
        }
    }

    public ConvexProgram Program { get; }

    /// <summary>Each asset's weight for one unit of exposure, where there are limits.</summary>
    public Row WeightScale { get; }

    /// <summary>Turns the limits on weights into limits on exposures. At a price of zero an asset has no weight, and so no bounds.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(in Valuation state, double riskScale)
    {
        ConvexProgram program = Program;
        if (state.CovarianceMoves || program.HessianVersion == 0)
        {
            program.SetHessian(state.Covariance);
        }

        double tolerancePerWealth = allowed.IsLimited ? state.Units / state.Wealth : 1;
        program.Share = 1 / riskScale;
        program.MostVariance = allowed.Volatility * allowed.Volatility / (tolerancePerWealth * tolerancePerWealth * riskScale);
        Row grossLoadings = allowed.Rows[ConvexProgram.AbsoluteRow].Loadings;
        for (int i = 0; i < WeightScale.Length; i += V.Count)
        {
            V traded = V.Greater(allowed.Traded.Load<V>(i), V.Zero);
            V scale = traded & (V.All(tolerancePerWealth) * state.Point.InverseScale.Load<V>(i) * state.Point.Prices.Load<V>(i));
            V inverse = V.All(1) / scale;
            V unpriced = V.Equal(scale, V.Zero);
            V fromLower = V.Select(unpriced, V.All(double.NegativeInfinity), allowed.Lower.Load<V>(i) * inverse);
            V fromUpper = V.Select(unpriced, V.All(double.PositiveInfinity), allowed.Upper.Load<V>(i) * inverse);
            WeightScale.Store(i, scale);
            program.Lower.Store(i, traded & V.Min(fromLower, fromUpper));
            program.Upper.Store(i, traded & V.Max(fromLower, fromUpper));
            program.Coefficients[ConvexProgram.AbsoluteRow].Store(i, grossLoadings.Load<V>(i) * V.Abs(scale));
        }

        for (int row = 1; row < program.RowCount; row++)
        {
            Rows<V>.Multiply(allowed.Rows[row].Loadings, WeightScale, program.Coefficients[row]);
        }
    }

    /// <summary>Whether exposures, whose risk is known, are within the program's bounds, rows and variance.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Allows(Row exposures, Row risk)
    {
        ConvexProgram program = Program;
        V outside = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            outside |= V.Greater(exposure, program.Upper.Load<V>(i)) | V.Greater(program.Lower.Load<V>(i), exposure);
        }

        bool inside = outside.SignBits() == 0;
        for (int row = 0; row < program.RowCount && inside; row++)
        {
            double sum = program.RowValue<V>(row, exposures);
            inside = sum >= program.RowLower[row] && sum <= program.RowUpper[row];
        }

        return inside && program.Variance<V>(exposures, risk) <= program.MostVariance;
    }
}
