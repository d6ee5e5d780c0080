namespace Semiclassical.Hpc.Numerics;

/// <summary>The dual function and its slope, some way along a step.</summary>
/// <param name="Value">The function.</param>
/// <param name="Slope">Its derivative in the share of the step taken, from the left.</param>
/// <param name="Rounding">How far off the function may be.</param>
/// <param name="SlopeRounding">How far off its slope may be.</param>
internal readonly record struct Probe(double Value, double Slope, double Rounding, double SlopeRounding);

/// <summary>
/// A point of the dual: prices y for the factors' risk, and the limits' multipliers μ. With a the aversion, 1 + the variance's multiplier,
/// the dual function is the variables' least Lagrangian − |y|²/2a − y·Fᵀcentre − Σ μ bound. It is concave, and its slope is continuous
/// but where a multiplier changes sign.
/// </summary>
internal sealed class DualPoint<V>(Arena arena, ConvexProgram program, SplitHessian hessian, DualLimits limits)
    where V : unmanaged, ILanes<V>
{
    private const double Epsilon = 1e-15;

    private readonly Row centreExposures = arena.Row(hessian.Rank);
    private readonly Row trial = arena.Row(limits.Count);

    // The most that the step changes the force on any variable, in units of risk.
    private double largestChange;

    public Responses<V> Responses { get; } = new(arena, program, hessian);

    /// <summary>Of the last point probed.</summary>
    public ResponseSums Sums { get; private set; }

    public Row Prices { get; } = arena.Row(hessian.Rank);

    public Row Multipliers { get; } = arena.Row(limits.Count);

    public Row PriceStep { get; } = arena.Row(hessian.Rank);

    public MultiplierStep MultiplierStep { get; } = new(arena, limits);

    public double Aversion => 1 + Multipliers[limits.Variance];

    /// <summary>Goes to the prices at which the anchors' risk is in balance, with no limit binding.</summary>
    public void Clear()
    {
        Row x = Responses.X;
        for (int i = 0; i < x.Length; i += V.Count)
        {
            V nearest = V.Min(V.Max(program.Anchor.Load<V>(i), program.Lower.Load<V>(i)), program.Upper.Load<V>(i));
            x.Store(i, nearest - program.Centre.Load<V>(i));
        }

        Kernels.RowTimes(x, hessian.ByVariable, Prices);
        Multipliers.Clear();
    }

    /// <summary>Carries the point over to the program as it is now, and computes all that follows from it afresh.</summary>
    public Probe Resume()
    {
        for (int limit = 0; limit < limits.Count; limit++)
        {
            Multipliers[limit] = limits.Clamp(limit, Multipliers[limit]);
        }

        centreExposures.Clear();
        if (program.HasCentre)
        {
            Kernels.RowTimes(program.Centre, hessian.ByVariable, centreExposures);
        }

        Responses.Update();
        WriteCharges(Prices, Multipliers, Responses.Charges);
        Responses.Change.Clear();
        PriceStep.Clear();
        MultiplierStep.Step.Clear();
        return Probe(0);
    }

    /// <summary>Writes Fᵀ(x − centre), and the value of each limit, at the point.</summary>
    public void Measure(Row exposures, Row values)
    {
        Kernels.RowTimes(Responses.X, hessian.ByVariable, exposures);
        Rows<V>.AddScaled(exposures, -1, centreExposures, exposures);
        for (int row = 1; row < program.RowCount; row++)
        {
            values[row] = program.RowValue<V>(row, Responses.X);
        }

        values[ConvexProgram.AbsoluteRow] = Sums.Absolute;
        values[limits.Distance] = Sums.Distance;
        values[limits.Variance] = (Sums.OwnVariance + (Rows<V>.Dot(Prices, Prices) / (Aversion * Aversion))) / 2;
    }

    /// <summary>Gets ready to probe along the steps that have been written. Returns the largest share of them that stays in range.</summary>
    public double BeginStep()
    {
        Row step = MultiplierStep.Step;
        WriteCharges(PriceStep, step, Responses.Change);
        largestChange = Rows<V>.Largest(PriceStep);
        double furthest = double.PositiveInfinity;
        for (int limit = 0; limit < limits.Count; limit++)
        {
            largestChange += Math.Abs(step[limit]) * limits.Reach[limit];
            bool grows = step[limit] * MultiplierStep.Next[limit] > 0;
            double end = grows ? Math.CopySign(limits.Ceiling[limit], step[limit]) : 0;
            furthest = step[limit] == 0 ? furthest : Math.Min(furthest, (end - Multipliers[limit]) / step[limit]);
        }

        return Math.Max(furthest, 1);
    }

    /// <summary>Finds the responses some share of the way along the step.</summary>
    public Probe Probe(double fraction)
    {
        Row step = MultiplierStep.Step;
        double ofBounds = 0;
        double slopeOfBounds = 0;
        double sizeOfBounds = 0;
        for (int limit = 0; limit < limits.Count; limit++)
        {
            trial[limit] = fraction == 1 ? MultiplierStep.Next[limit] : limits.Clamp(limit, Multipliers[limit] + (fraction * step[limit]));
            double side = trial[limit] != 0 ? trial[limit] : Multipliers[limit];
            double bound = side == 0 ? 0 : limits.Bound(limit, side);
            ofBounds += trial[limit] * bound;
            slopeOfBounds += step[limit] * bound;
            sizeOfBounds += Math.Abs(trial[limit] * bound);
        }

        double aversion = 1 + trial[limits.Variance];
        ResponseSums sums = Sums = Responses.Respond(fraction, trial[ConvexProgram.AbsoluteRow], trial[limits.Distance], aversion);

        double factorVariance = 0;
        double ofCentre = 0;
        double slopeOfPrices = 0;
        for (int k = 0; k < Prices.Length; k++)
        {
            double price = Prices[k] + (fraction * PriceStep[k]);
            double exposure = price / aversion;
            factorVariance += exposure * exposure;
            ofCentre += price * centreExposures[k];
            slopeOfPrices += PriceStep[k] * (exposure + centreExposures[k]);
        }

        double ofPrices = aversion * factorVariance / 2;
        double slopeOfLimits = (step[ConvexProgram.AbsoluteRow] * sums.Absolute) + (step[limits.Distance] * sums.Distance);
        slopeOfLimits += step[limits.Variance] * (sums.OwnVariance + factorVariance) / 2;
        return new(
            sums.Lagrangian - ofPrices - ofCentre - ofBounds,
            sums.AlongChange + slopeOfLimits - slopeOfPrices - slopeOfBounds,
            Epsilon * (sums.Magnitude + ofPrices + Math.Abs(ofCentre) + sizeOfBounds),
            Epsilon * (sums.Size + sums.Sensitivity) * largestChange);
    }

    /// <summary>Moves to the point last probed.</summary>
    public void Accept(double fraction)
    {
        trial.CopyTo(Multipliers);
        Rows<V>.AddScaled(Prices, fraction, PriceStep, Prices);
        Rows<V>.AddScaled(Responses.Charges, fraction, Responses.Change, Responses.Charges);
    }

    private void WriteCharges(Row prices, Row multipliers, Row charges)
    {
        Kernels.RowTimes(prices, hessian.ByFactor, charges);
        for (int row = 1; row < program.RowCount; row++)
        {
            if (multipliers[row] != 0)
            {
                Rows<V>.AddScaled(charges, multipliers[row], program.Coefficients[row], charges);
            }
        }
    }
}
