using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The limits as one trade meets them. They hold on the wealth that its cost leaves, and give way to the caps on its size.
/// It can also keep inside them: a limit that is broken is met with a margin, and one that is nearly reached allows no more than is used.
/// </summary>
internal sealed class TradeLimits<V>(Arena arena, Policy policy, WeightLimits<V> weights, TradeCaps<V> caps, Lattice? lattice)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Held this near a limit, as a share of it, counts as within it.</summary>
    public const double Rounding = 1e-9;

    /// <summary>
    /// The last trade's cost left a little of each limit unused, and using that up would be a second order at the same prices.
    /// It is taken to have turned over at most the book twice, and wealth this many times.
    /// </summary>
    private const double WealthsTraded = 4;
    private const double LargestCostShare = 0.25;

    private readonly ConvexProgram program = weights.Program;
    private readonly AllowedSet allowed = policy.Allowed;
    private readonly Row lower = arena.Row(weights.Program.Count);
    private readonly Row upper = arena.Row(weights.Program.Count);
    private readonly Row rowsUsed = arena.Row(weights.Program.RowCount);
    private readonly Row rowSteps = arena.Row(weights.Program.RowCount);
    private double mostVariance;
    private double varianceUsed;
    private double centreVariance;
    private double costShare;

    /// <summary>The bounds on each exposure as last written, before the caps.</summary>
    public Row InnerLower { get; } = arena.Row(weights.Program.Count);

    public Row InnerUpper { get; } = arena.Row(weights.Program.Count);

    /// <summary>Whether the trade's size is limited, so that the other limits may be out of its reach.</summary>
    public bool IsCapped => caps.Any || double.IsFinite(allowed.Turnover);

    /// <summary>Whether keeping inside the limits makes any difference.</summary>
    public bool HasMargins => policy.Slack > 0 || costShare > 0;

    /// <summary>Whether the bounds were last written by <see cref="ShareOutTurnover"/>.</summary>
    public bool SharedOutTurnover { get; private set; }

    /// <summary>The limit on turnover, on the wealth left.</summary>
    public double MostTurnover(double left) => allowed.Turnover * Math.Max(left, double.Epsilon);

    /// <summary>Takes the limits that <see cref="WeightLimits{V}"/> has just written, and the program's centre.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Take(Row scratch)
    {
        mostVariance = program.MostVariance;
        for (int i = 0; i < lower.Length; i += V.Count)
        {
            lower.Store(i, program.Lower.Load<V>(i));
            upper.Store(i, program.Upper.Load<V>(i));
            program.DistanceWeights.Store(i, V.Abs(weights.WeightScale.Load<V>(i)));
        }

        if (program.HasCentre && double.IsFinite(mostVariance))
        {
            program.Multiply(program.Centre, scratch);
            centreVariance = Rows<V>.Dot(program.Centre, scratch);
        }
    }

    /// <summary>Measures how much of each limit the program's anchors use.</summary>
    /// <param name="costOfBook">What buying them from cash would cost, as a share of wealth.</param>
    /// <param name="risk">Receives their risk, if there is a limit on it.</param>
    [MethodImpl(AggressiveOptimization)]
    public void MeasureUse(double costOfBook, Row risk)
    {
        double costRate = costOfBook > 0 ? costOfBook / (Gross(program.Anchor) + double.Epsilon) : 0;
        costShare = Math.Min((2 * costOfBook) + (WealthsTraded * costRate), LargestCostShare);
        for (int row = 0; row < program.RowCount; row++)
        {
            rowsUsed[row] = program.RowValue<V>(row, program.Anchor);
            rowSteps[row] = lattice?.LargestStep<V>(program.Coefficients[row]) ?? 0;
        }

        if (double.IsFinite(mostVariance))
        {
            program.WriteRisk(program.Anchor, risk);
            varianceUsed = Math.Max(program.Variance<V>(program.Anchor, risk), 0);
        }
    }

    /// <summary>Writes the program's bounds. False if the turnover cannot bring every weight within its own.</summary>
    /// <param name="left">The share of wealth that the trade's cost leaves.</param>
    /// <param name="risk">The risk of a trade that leaves about that much.</param>
    /// <param name="keepsInside">Whether to keep a margin inside the limits.</param>
    [MethodImpl(AggressiveOptimization)]
    public bool Write(double left, Row risk, bool keepsInside)
    {
        var margins = keepsInside ? new Margins(policy.Slack, costShare) : default;
        WriteBounds(left, margins);
        for (int row = 0; row < program.RowCount; row++)
        {
            bool hasRoom = policy.GrossHasRoom || allowed.Rows[row].Kind == BindingLimits.Group;
            WriteRow(row, left, keepsInside && hasRoom ? new(policy.RowSlacks[row], costShare) : default);
        }

        if (double.IsFinite(mostVariance))
        {
            V limit = V.All(Math.Sqrt(mostVariance));
            V onWealthLeft = V.All(Math.Sqrt(MostVariance(left, risk)));
            double inner = margins.Inside(limit, onWealthLeft, V.All(Math.Sqrt(varianceUsed)), limit, limit, V.All(lattice?.Coarseness ?? 0)).First;
            program.MostVariance = inner * inner;
        }

        SharedOutTurnover = false;
        program.MostDistance = MostTurnover(left);
        return double.IsInfinity(allowed.Turnover) || program.LeastDistance<V>() <= program.MostDistance;
    }

    /// <summary>Writes bounds that take each weight the same share of the way to its own, with all the turnover that there is.</summary>
    public void ShareOutTurnover()
    {
        V share = V.All(program.MostDistance / program.LeastDistance<V>());
        for (int i = 0; i < lower.Length; i += V.Count)
        {
            V anchor = program.Anchor.Load<V>(i);
            V nearest = V.Min(V.Max(anchor, program.Lower.Load<V>(i)), program.Upper.Load<V>(i));
            V reached = V.MultiplyAdd(share, nearest - anchor, anchor);
            program.Lower.Store(i, reached);
            program.Upper.Store(i, reached);
        }

        SharedOutTurnover = true;
        program.MostDistance = double.PositiveInfinity;
    }

    /// <summary>The kinds of limit that exposures break by more than a share of them, on the wealth left.</summary>
    /// <param name="exposures">The exposures.</param>
    /// <param name="risk">Their risk.</param>
    /// <param name="left">The share of wealth that is left.</param>
    /// <param name="tolerance">The share.</param>
    /// <param name="excusesCaps">Whether to pass a weight that is as near its bound as its cap allows.</param>
    [MethodImpl(AggressiveOptimization)]
    public BindingLimits Broken(Row exposures, Row risk, double left, double tolerance, bool excusesCaps)
    {
        V outside = V.Zero;
        for (int i = 0; i < lower.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            V anchor = program.Anchor.Load<V>(i);
            V least = V.All(left) * lower.Load<V>(i);
            V most = V.All(left) * upper.Load<V>(i);
            V room = V.All(tolerance) * V.Abs(exposure);
            outside |= V.Greater(exposure - room, excusesCaps ? caps.Clamp(i, most, anchor) : most);
            outside |= V.Greater(excusesCaps ? caps.Clamp(i, least, anchor) : least, exposure + room);
        }

        BindingLimits broken = outside.SignBits() == 0 ? BindingLimits.None : BindingLimits.Weight;
        for (int row = 0; row < program.RowCount; row++)
        {
            broken |= SideBroken(row, exposures, left, tolerance) == 0 ? BindingLimits.None : allowed.Rows[row].Kind;
        }

        if (double.IsFinite(mostVariance) && program.Variance<V>(exposures, risk) > MostVariance(left, risk) * (1 + (2 * tolerance)))
        {
            broken |= BindingLimits.Volatility;
        }

        bool turnsTooMuch = double.IsFinite(allowed.Turnover) && program.Distance<V>(exposures) > MostTurnover(left) + tolerance;
        return turnsTooMuch ? broken | BindingLimits.Turnover : broken;
    }

    /// <summary>1 if a row is above its limit on the wealth left, −1 if it is below, and otherwise 0.</summary>
    public int SideBroken(int row, Row exposures, double left, double tolerance)
    {
        double value = program.RowValue<V>(row, exposures);
        double room = tolerance * (1 + Math.Abs(value));
        LimitRow limit = allowed.Rows[row];
        return value > (limit.Upper * left) + room ? 1 : value < (limit.Lower * left) - room ? -1 : 0;
    }

    /// <summary>Likewise for an exposure and its bounds.</summary>
    public int SideBroken(int asset, double exposure, double left)
    {
        double room = Rounding * Math.Abs(exposure);
        return exposure - room > upper[asset] * left ? 1 : exposure + room < lower[asset] * left ? -1 : 0;
    }

    // The benchmark shrinks with the wealth, while the program's centre stays. The variance from it is the program's and two more terms.
    private double MostVariance(double left, Row risk)
    {
        double paid = 1 - left;
        double fromShrinking = program.HasCentre && paid != 0 ? paid * ((2 * Rows<V>.Dot(program.Centre, risk)) + (paid * centreVariance)) : 0;
        return Math.Max((left * left * mostVariance) - fromShrinking, Rounding * mostVariance);
    }

    [MethodImpl(AggressiveInlining)]
    private void WriteBounds(double left, Margins margins)
    {
        for (int i = 0; i < lower.Length; i += V.Count)
        {
            V anchor = program.Anchor.Load<V>(i);
            V step = lattice is null ? V.Zero : lattice.LeastMoves.Load<V>(i);
            margins.Narrow(lower.Load<V>(i), upper.Load<V>(i), left, anchor, leastSize: V.Zero, step, out V least, out V most);
            InnerLower.Store(i, least);
            InnerUpper.Store(i, most);
            program.Lower.Store(i, caps.Clamp(i, least, anchor));
            program.Upper.Store(i, caps.Clamp(i, most, anchor));
        }
    }

    // A sum drifts across a bound of zero too, so its margin is also a share of half its band.
    [MethodImpl(AggressiveOptimization)]
    private void WriteRow(int row, double left, Margins margins)
    {
        LimitRow limit = allowed.Rows[row];
        double halfBand = double.IsFinite(limit.Upper - limit.Lower) ? (limit.Upper - limit.Lower) / 2 : 0;
        margins.Narrow(V.All(limit.Lower), V.All(limit.Upper), left, V.All(rowsUsed[row]), V.All(halfBand), V.All(rowSteps[row]), out V least, out V most);
        program.RowLower[row] = least.First;
        program.RowUpper[row] = most.First;
    }

    [MethodImpl(AggressiveInlining)]
    private double Gross(Row exposures)
    {
        V sum = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(V.Abs(exposures.Load<V>(i)), program.DistanceWeights.Load<V>(i), sum);
        }

        return sum.Sum();
    }

    /// <summary>How far inside its limits a trade keeps, as shares of them. The default is not at all.</summary>
    /// <param name="Slack">How far inside a limit it trades to.</param>
    /// <param name="CostShare">What the last trade's cost may have left unused.</param>
    private readonly record struct Margins(double Slack, double CostShare)
    {
        /// <summary>Narrows a band. Each margin takes at most a quarter of it.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Narrow(V lower, V upper, double left, V used, V leastSize, V step, out V least, out V most)
        {
            V room = V.All(0.25) * (upper - lower);
            V lowerLeft = V.All(left) * lower;
            most = V.Max(Inside(upper, V.All(left) * upper, used, V.Max(V.Abs(upper), leastSize), room, step), lowerLeft);
            least = V.Min(-Inside(-lower, -lowerLeft, -used, V.Max(V.Abs(lower), leastSize), room, step), most);
        }

        /// <summary>
        /// The most that may be used of a limit. Rounding to lots can leave more of it unused than the cost does,
        /// so a trade in lots keeps a step back, or the cost's share if that is less.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        public V Inside(V limit, V onWealthLeft, V used, V size, V room, V step)
        {
            size = V.Min(size, V.All(double.MaxValue));
            V ofCost = V.All(CostShare) * size;
            V margin = V.Min(V.Max(V.All(Slack) * size, V.Min(ofCost, step)), room);
            V near = V.Min(V.Max(margin, ofCost) + (V.All(Rounding) * size), room);
            V isNear = V.Greater(used, limit - near) & V.Greater(V.MultiplyAdd(V.All(Rounding), size, limit), used);
            V inside = V.Select(V.Greater(margin, V.Zero), limit - margin, onWealthLeft);
            return V.Min(V.Select(isNear, used, inside), onWealthLeft);
        }
    }
}
