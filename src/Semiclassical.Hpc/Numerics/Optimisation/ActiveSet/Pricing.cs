namespace Semiclassical.Hpc.Numerics;

/// <summary>Finds the variable to free next, from what the Lagrangian would gain if each moved up or down from where it is.</summary>
internal sealed class Pricing<V>(Arena arena, ConvexProgram program, FreeSet<V> free)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A gain below this share of the gradient's terms is rounding.</summary>
    private const double Precision = 1e-12;

    /// <summary>Likewise for the rate at which a gain grows along a ray.</summary>
    private const double RayPrecision = 1e-9;

    // Up, and then down. A move that a bound forbids gains −∞.
    private readonly Matrix gains = arena.Matrix(2, program.Count);
    private readonly Matrix rates = arena.Matrix(2, program.Count);
    private readonly Row rowPull = arena.Row(program.Count);
    private double largestGain;

    /// <summary>The gain that counts as none, at the last point priced.</summary>
    public double Tolerance { get; private set; }

    /// <summary>Prices every variable, given x, H x and the rows' multipliers.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Price(Row x, Row risk, double share, Row multipliers)
    {
        CombineRows(multipliers);
        Row pull = program.Pull;
        Row anchors = program.Anchor;
        Row anchorSlopes = program.AnchorSlope;
        Row shortSlopes = program.ShortSlope;
        Row absolutes = program.Coefficients[ConvexProgram.AbsoluteRow];
        V t = V.All(share);
        V absoluteMultiplier = V.All(multipliers[ConvexProgram.AbsoluteRow]);
        V largest = V.All(double.NegativeInfinity);
        V size = V.Zero;
        for (int i = 0; i < x.Length; i += V.Count)
        {
            V position = x.Load<V>(i);
            V anchor = anchors.Load<V>(i);
            V ownPull = t * pull.Load<V>(i);
            V smooth = risk.Load<V>(i) + rowPull.Load<V>(i) - ownPull;
            V anchorKink = t * anchorSlopes.Load<V>(i);
            V aboveZero = absoluteMultiplier * absolutes.Load<V>(i);
            V belowZero = -V.MultiplyAdd(t, shortSlopes.Load<V>(i), aboveZero);
            V slopeUp = smooth + V.Select(V.Greater(anchor, position), -anchorKink, anchorKink);
            slopeUp += V.Select(V.Greater(V.Zero, position), belowZero, aboveZero);
            V slopeDown = smooth + V.Select(V.Greater(position, anchor), anchorKink, -anchorKink);
            slopeDown += V.Select(V.Greater(position, V.Zero), aboveZero, belowZero);
            largest = V.Max(largest, Store(gains, i, position, slopeUp, slopeDown));

            V terms = V.Abs(risk.Load<V>(i)) + V.Abs(rowPull.Load<V>(i)) + V.Abs(ownPull) + V.Abs(belowZero);
            size = V.Max(size, terms * program.InverseRoots.Load<V>(i));
        }

        largestGain = LaneMath.Largest(largest);
        Tolerance = Precision * Math.Max(LaneMath.Largest(size), program.HasCentre ? SizeOfCentre() : 0);
    }

    /// <summary>The move that gains most, if any gains more than a multiple of the tolerance.</summary>
    [MethodImpl(AggressiveInlining)]
    public (int Variable, int Way)? BestMove(double leniency) => largestGain > leniency * Tolerance ? Find(gains, largestGain) : null;

    /// <summary>
    /// The move of a pinned variable that first starts to gain as the multipliers follow a ray from those last priced, and the step at
    /// which it does.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public (int Variable, int Way)? FirstMoveAlong(Row ray, Row x, out double step)
    {
        V significant = V.All(RayPrecision * WriteRates(ray, x));
        for (int slot = 0; slot < free.Count; slot++)
        {
            rates[0, free[slot]] = rates[1, free[slot]] = 0;
        }

        Row allGains = gains.Flat;
        Row allRates = rates.Flat;
        V never = V.All(double.NegativeInfinity);
        V soonest = never;
        for (int at = 0; at < allRates.Length; at += V.Count)
        {
            V rate = allRates.Load<V>(at);
            V lessStep = V.Select(V.Greater(rate, significant), allGains.Load<V>(at) / rate, never);
            allRates.Store(at, lessStep);
            soonest = V.Max(soonest, lessStep);
        }

        step = -LaneMath.Largest(soonest);
        return double.IsFinite(step) ? Find(rates, -step) : null;
    }

    [MethodImpl(AggressiveOptimization)]
    private (int Variable, int Way)? Find(in Matrix table, double value)
    {
        for (int row = 0; row < 2; row++)
        {
            for (int i = 0; i < program.Count; i += V.Count)
            {
                if (V.Equal(table[row].Load<V>(i), V.All(value)).SignBits() is not 0 and var lanes)
                {
                    return (i + (int)uint.TrailingZeroCount(lanes), row == 0 ? 1 : -1);
                }
            }
        }

        return null;
    }

    // Returns a bound on the size of the terms in any rate.
    [MethodImpl(AggressiveOptimization)]
    private double WriteRates(Row ray, Row x)
    {
        CombineRows(ray);
        V size = V.Zero;
        for (int i = 0; i < rates.Stride; i += V.Count)
        {
            V position = x.Load<V>(i);
            V aboveZero = V.All(ray[ConvexProgram.AbsoluteRow]) * program.Coefficients[ConvexProgram.AbsoluteRow].Load<V>(i);
            V slopeUp = rowPull.Load<V>(i) + V.Select(V.Greater(V.Zero, position), -aboveZero, aboveZero);
            V slopeDown = rowPull.Load<V>(i) + V.Select(V.Greater(position, V.Zero), aboveZero, -aboveZero);
            Store(rates, i, position, slopeUp, slopeDown);
            for (int row = 0; row < program.RowCount; row++)
            {
                size = V.Max(size, V.Abs(V.All(ray[row]) * program.Coefficients[row].Load<V>(i)) * program.InverseRoots.Load<V>(i));
            }
        }

        return LaneMath.Largest(size);
    }

    // Turns the slopes on the two sides into the gains of the two moves, and returns the larger.
    [MethodImpl(AggressiveInlining)]
    private V Store(in Matrix table, int i, V position, V slopeUp, V slopeDown)
    {
        V forbidden = V.All(double.NegativeInfinity);
        V inverseRoot = program.InverseRoots.Load<V>(i);
        V up = V.Select(V.Greater(program.Upper.Load<V>(i), position), -slopeUp * inverseRoot, forbidden);
        V down = V.Select(V.Greater(position, program.Lower.Load<V>(i)), slopeDown * inverseRoot, forbidden);
        table[0].Store(i, up);
        table[1].Store(i, down);
        return V.Max(up, down);
    }

    // The linear rows' part of the gradient.
    [MethodImpl(AggressiveInlining)]
    private void CombineRows(Row multipliers)
    {
        if (program.RowCount == 1)
        {
            return;
        }

        rowPull.Clear();
        for (int row = 1; row < program.RowCount; row++)
        {
            if (multipliers[row] != 0)
            {
                Rows<V>.AddScaled(rowPull, multipliers[row], program.Coefficients[row], rowPull);
            }
        }
    }

    // The risk is a difference from the centre's. At the centre it is only rounding, and no measure of itself.
    private double SizeOfCentre()
    {
        V size = V.Zero;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            size = V.Max(size, V.Abs(program.Centre.Load<V>(i)) * program.Roots.Load<V>(i));
        }

        return LaneMath.Largest(size);
    }
}
