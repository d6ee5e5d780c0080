namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// All that has a multiplier in the dual, as one list: a program's rows, then its distance, then half its variance.
/// Each multiplier but the distance's has a ceiling. It is far above what a limit that can be met needs, and it makes one that cannot
/// a steep penalty, so that the dual always has a maximum.
/// </summary>
internal sealed class DualLimits(Arena arena, ConvexProgram program)
{
    // Multiples of the largest force in the program.
    private const double RowCeiling = 1e6;
    private const double VarianceCeiling = 1e4;

    public int Count { get; } = program.RowCount + 2;

    public int Distance => program.RowCount;

    public int Variance => program.RowCount + 1;

    public Row Lower { get; } = arena.Row(program.RowCount + 2);

    public Row Upper { get; } = arena.Row(program.RowCount + 2);

    /// <summary>The largest size of each multiplier.</summary>
    public Row Ceiling { get; } = arena.Row(program.RowCount + 2);

    /// <summary>The most that each changes when one variable moves by a unit of risk.</summary>
    public Row Reach { get; } = arena.Row(program.RowCount + 2);

    /// <summary>The size, in units of risk, that the pull, the anchors and the bounds would give x.</summary>
    public double Extent { get; private set; }

    /// <summary>The extent, with the size of the costs and of what the rows demand.</summary>
    public double Force { get; private set; }

    /// <summary>Takes the program as it is now.</summary>
    public void Update<V>()
        where V : unmanaged, ILanes<V>
    {
        Force = LargestForce<V>();
        for (int row = 0; row < program.RowCount; row++)
        {
            Lower[row] = program.RowLower[row];
            Upper[row] = program.RowUpper[row];
            Reach[row] = ReachOf<V>(program.Coefficients[row]);
            Force += Math.Abs(Math.Clamp(0, Lower[row], Upper[row])) / Reach[row];
        }

        Lower[Distance] = Lower[Variance] = double.NegativeInfinity;
        Upper[Distance] = program.MostDistance;
        Upper[Variance] = program.MostVariance / 2;
        Reach[Distance] = ReachOf<V>(program.DistanceWeights);
        Reach[Variance] = double.IsFinite(program.MostVariance) ? Math.Sqrt(program.MostVariance) : 1;
        for (int row = 0; row < program.RowCount; row++)
        {
            Ceiling[row] = RowCeiling * Force / Reach[row];
        }

        Ceiling[Distance] = double.PositiveInfinity;
        Ceiling[Variance] = VarianceCeiling * Force / Reach[Variance];
    }

    public void LiftVariance() => Upper[Variance] = double.PositiveInfinity;

    /// <summary>Widens each row that is broken to take in its value. They can then be met, so no ceiling need hold them back.</summary>
    public void WidenRows(Row values, Row tolerances)
    {
        for (int row = 0; row < program.RowCount; row++)
        {
            Lower[row] = values[row] < Lower[row] - tolerances[row] ? values[row] - tolerances[row] : Lower[row];
            Upper[row] = values[row] > Upper[row] + tolerances[row] ? values[row] + tolerances[row] : Upper[row];
            Ceiling[row] *= VarianceCeiling;
        }
    }

    /// <summary>The bound that a multiplier of this sign holds a limit to.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Bound(int limit, double sign) => sign > 0 ? Upper[limit] : Lower[limit];

    /// <summary>A multiplier brought inside its range.</summary>
    public double Clamp(int limit, double multiplier) =>
        double.IsFinite(Bound(limit, multiplier)) ? Math.Clamp(multiplier, -Ceiling[limit], Ceiling[limit]) : 0;

    /// <summary>How far a limit's value is above its upper bound, or below its lower if negative.</summary>
    public double Excess(int limit, double value) => value - Math.Clamp(value, Lower[limit], Upper[limit]);

    /// <summary>The rate at which the dual gains as a multiplier rises, or loses if negative; 0 if it should stay.</summary>
    public double Gradient(int limit, double multiplier, double value)
    {
        if (multiplier == 0)
        {
            return Excess(limit, value);
        }

        double gradient = value - Bound(limit, multiplier);
        bool isStopped = Math.Abs(multiplier) >= Ceiling[limit] && gradient * multiplier > 0;
        return isStopped ? 0 : gradient;
    }

    private double ReachOf<V>(Row coefficients)
        where V : unmanaged, ILanes<V>
    {
        V largest = V.Zero;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            largest = V.Max(largest, V.Abs(coefficients.Load<V>(i)) * program.InverseRoots.Load<V>(i));
        }

        return LaneMath.Largest(largest) is > 0 and var reach ? reach : 1;
    }

    // In units of risk: the strongest of a variable's own terms, and the most that the variance can add to it.
    private double LargestForce<V>()
        where V : unmanaged, ILanes<V>
    {
        V pull = V.Zero;
        V cost = V.Zero;
        V size = V.Zero;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V forced = V.Min(V.Max(V.Zero, program.Lower.Load<V>(i)), program.Upper.Load<V>(i));
            V extent = V.Abs(program.Anchor.Load<V>(i)) + V.Abs(program.Centre.Load<V>(i)) + V.Abs(forced);
            V slopes = program.AnchorSlope.Load<V>(i) + program.AnchorPower.Load<V>(i) + program.ShortSlope.Load<V>(i);
            pull = V.Max(pull, V.Abs(program.Pull.Load<V>(i)) * program.InverseRoots.Load<V>(i));
            cost = V.Max(cost, slopes * program.InverseRoots.Load<V>(i));
            size = V.MultiplyAdd(extent, program.Roots.Load<V>(i), size);
        }

        Extent = (program.Share * LaneMath.Largest(pull)) + size.Sum();
        return Extent + (program.Share * LaneMath.Largest(cost));
    }
}
