namespace Semiclassical.Hpc.Numerics;

/// <summary>The point of an active-set method: each variable is pinned at a bound or a kink, or free in a segment between two.</summary>
internal sealed class Iterate<V>(Arena arena, ConvexProgram program, FreeSet<V> free)
    where V : unmanaged, ILanes<V>
{
    // What holds each variable. They are numbers, so that a register of variables can follow its kinks as they move.
    private const double AtZero = 0;
    private const double AtAnchor = 1;
    private const double AtLower = 2;
    private const double AtUpper = 3;
    private const double Free = 4;

    /// <summary>A move that overshoots its segment by less than this share of the point's size is rounding, and does not block.</summary>
    private const double Rounding = 1e-14;

    private readonly Row places = arena.Row(program.Count);

    public Row X { get; } = arena.Row(program.Count);

    /// <summary>H (x − centre).</summary>
    public Row Risk { get; } = arena.Row(program.Count);

    /// <summary>The largest entry of x that has passed through <see cref="Risk"/> since that was computed afresh.</summary>
    public double Extent { get; private set; }

    /// <summary>Pins every variable at its anchor.</summary>
    public void Clear()
    {
        free.Clear();
        places.Fill(AtAnchor);
    }

    /// <summary>Carries the last active set over to the program as it is now.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Resume()
    {
        V infinity = V.All(double.PositiveInfinity);
        for (int i = 0; i < X.Length; i += V.Count)
        {
            V place = places.Load<V>(i);
            V lower = program.Lower.Load<V>(i);
            V upper = program.Upper.Load<V>(i);
            V position = V.Equal(place, V.All(Free)) & X.Load<V>(i);
            position = V.Select(V.Equal(place, V.All(AtAnchor)), program.Anchor.Load<V>(i), position);
            position = V.Select(V.Equal(place, V.All(AtLower)), lower, position);
            position = V.Select(V.Equal(place, V.All(AtUpper)), upper, position);
            position &= V.Greater(infinity, V.Abs(position));
            X.Store(i, V.Min(V.Max(position, lower), upper));
        }

        // One that was moving away from its anchor will most likely go on that way, or stop.
        for (int slot = 0; slot < free.Count; slot++)
        {
            int i = free[slot];
            int way = free.Side[slot] < 0 ? -1 : 1;
            if (program.AnchorSlope[i] > 0 && way * (X[i] - program.Anchor[i]) < 0)
            {
                X[i] = Math.Clamp(program.Anchor[i], program.Lower[i], program.Upper[i]);
            }

            EnterSegment(slot, way);
        }

        Recompute();
    }

    public void Recompute()
    {
        program.WriteRisk(X, Risk);
        Extent = Rows<V>.Largest(X);
    }

    /// <summary>Lets a variable move one way from where it is. False if it was already free to.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Release(int variable, int way)
    {
        if (places[variable] != Free)
        {
            places[variable] = Free;
            free.Add(variable, program.Hessian);
            EnterSegment(free.Count - 1, way);
            return true;
        }

        int slot = free.SlotOf(variable);
        bool atEnd = X[variable] == (way > 0 ? free.Ceiling[slot] : free.Floor[slot]);
        EnterSegment(slot, way);
        return atEnd;
    }

    /// <summary>Shortens a move to where a free variable first reaches the end of its segment. Returns its slot, or −1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int FirstToBlock(Row move, ref double fraction)
    {
        int blocker = -1;
        double negligible = Rounding * Extent;
        for (int slot = 0; slot < move.Length; slot++)
        {
            double distance = Math.Abs(move[slot]);
            double position = X[free[slot]];
            double room = move[slot] > 0 ? free.Ceiling[slot] - position : position - free.Floor[slot];
            if (distance * fraction > room + negligible)
            {
                fraction = room / distance;
                blocker = slot;
            }
        }

        return blocker;
    }

    /// <summary>Makes a share of a move, which it overwrites, and pins the variable in the slot that blocked it, if any.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(Row move, double fraction, int blocker)
    {
        double end = blocker < 0 ? 0 : move[blocker] > 0 ? free.Ceiling[blocker] : free.Floor[blocker];
        if (fraction > 0)
        {
            double extent = Extent;
            for (int slot = 0; slot < move.Length; slot++)
            {
                ref double position = ref X[free[slot]];
                double moved = double.MinNative(double.MaxNative(position + (fraction * move[slot]), free.Floor[slot]), free.Ceiling[slot]);
                move[slot] = moved - position;
                position = moved;
                extent = double.MaxNative(extent, Math.Abs(moved));
            }

            Extent = extent;
            free.AddHessianTimes(move, program.Hessian, Risk);
        }

        if (blocker >= 0)
        {
            Pin(free[blocker], end);
            free.RemoveAt(blocker);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Pin(int i, double position)
    {
        X[i] = position;
        if (program.AnchorSlope[i] > 0 && position == program.Anchor[i])
        {
            places[i] = AtAnchor;
        }
        else if (position == 0)
        {
            places[i] = AtZero;
        }
        else
        {
            places[i] = position == program.Lower[i] ? AtLower : AtUpper;
        }
    }

    // Finds the segment that a free variable is in; on a kink, the one in the given direction.
    [MethodImpl(AggressiveOptimization)]
    private void EnterSegment(int slot, int way)
    {
        int i = free[slot];
        double position = X[i];
        double anchor = program.Anchor[i];
        bool aboveAnchor = position == anchor ? way > 0 : position > anchor;
        bool aboveZero = position == 0 ? way > 0 : position > 0;
        double floor = program.Lower[i];
        double ceiling = program.Upper[i];
        if (program.AnchorSlope[i] > 0)
        {
            Narrow(anchor, aboveAnchor, ref floor, ref ceiling);
        }

        if (program.ShortSlope[i] > 0 || program.Coefficients[ConvexProgram.AbsoluteRow, i] > 0)
        {
            Narrow(0, aboveZero, ref floor, ref ceiling);
        }

        free.Floor[slot] = floor;
        free.Ceiling[slot] = ceiling;
        free.Side[slot] = aboveAnchor ? 1 : -1;
        free.Slope[slot] = (free.Side[slot] * program.AnchorSlope[i]) - (aboveZero ? 0 : program.ShortSlope[i]) - program.Pull[i];
        for (int row = 0; row < program.RowCount; row++)
        {
            double coefficient = program.Coefficients[row, i];
            free.Normal(row)[slot] = row == ConvexProgram.AbsoluteRow && !aboveZero ? -coefficient : coefficient;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Narrow(double kink, bool above, ref double floor, ref double ceiling)
    {
        if (above)
        {
            floor = double.MaxNative(floor, kink);
        }
        else
        {
            ceiling = double.MinNative(ceiling, kink);
        }
    }
}
