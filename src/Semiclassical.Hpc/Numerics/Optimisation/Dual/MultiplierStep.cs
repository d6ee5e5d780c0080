namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Newton's step in the multipliers: the maximum of the dual's quadratic model, which has a kink where a multiplier is zero and
/// an end at its ceiling. A small active-set method finds it.
/// </summary>
internal sealed class MultiplierStep(Arena arena, DualLimits limits)
{
    // The sign of each multiplier that is free to move, and 0 for one that is held at zero or at its ceiling.
    private readonly int[] sides = new int[limits.Count];
    private readonly int[] free = new int[limits.Count];
    private readonly Matrix factor = arena.Matrix(limits.Count, limits.Count);
    private readonly Row move = arena.Row(limits.Count);

    /// <summary>Added to the curvature's diagonal, since it is singular where too few variables move.</summary>
    public Row Damping { get; } = arena.Row(limits.Count);

    /// <summary>The multipliers after the step.</summary>
    public Row Next { get; } = arena.Row(limits.Count);

    /// <summary>The step. It keeps the digits that adding it to a large multiplier loses.</summary>
    public Row Step { get; } = arena.Row(limits.Count);

    /// <summary>Finds the step. It overwrites the limits' values with those that the model predicts after it.</summary>
    public void Find(in Matrix curvature, Row multipliers, Row values, Row tolerances)
    {
        multipliers.CopyTo(Next);
        Step.Clear();
        for (int limit = 0; limit < limits.Count; limit++)
        {
            double gradient = limits.Gradient(limit, Next[limit], values[limit]);
            bool isInside = Next[limit] != 0 && Math.Abs(Next[limit]) < limits.Ceiling[limit];
            sides[limit] = isInside || Math.Abs(gradient) > tolerances[limit] ? SideOf(limit, gradient) : 0;
        }

        for (int budget = 10 + (6 * limits.Count); budget > 0; budget--)
        {
            if (Advance(curvature, values) && !ReleaseWorst(curvature, values, tolerances))
            {
                return;
            }
        }
    }

    private int SideOf(int limit, double gradient) => (Next[limit] != 0 ? Next[limit] : gradient) > 0 ? 1 : -1;

    // Moves the free multipliers toward their best, as far as they can go. True if none was stopped.
    private bool Advance(in Matrix curvature, Row values)
    {
        int count = 0;
        for (int limit = 0; limit < limits.Count; limit++)
        {
            if (sides[limit] != 0)
            {
                move[count] = values[limit] - limits.Bound(limit, sides[limit]);
                free[count++] = limit;
            }
        }

        SolveFree(curvature, count);
        double fraction = 1;
        int blocker = -1;
        for (int slot = 0; slot < count; slot++)
        {
            double room = End(slot) - Next[free[slot]];
            if (Math.Abs(move[slot]) * fraction > Math.Abs(room))
            {
                fraction = Math.Abs(room / move[slot]);
                blocker = slot;
            }
        }

        for (int slot = 0; slot < count; slot++)
        {
            int limit = free[slot];
            double change = fraction * move[slot];
            Next[limit] = slot == blocker ? End(slot) : sides[limit] * Math.Clamp(sides[limit] * (Next[limit] + change), 0, limits.Ceiling[limit]);
            Step[limit] += change;
            Rows<Lanes128>.AddScaled(values, -change, curvature[limit], values);
            values[limit] -= change * Damping[limit];
        }

        if (blocker >= 0)
        {
            sides[free[blocker]] = 0;
        }

        return blocker < 0;
    }

    // Where a free multiplier's move would have to stop.
    private double End(int slot)
    {
        int limit = free[slot];
        return move[slot] * sides[limit] > 0 ? sides[limit] * limits.Ceiling[limit] : 0;
    }

    private bool ReleaseWorst(in Matrix curvature, Row values, Row tolerances)
    {
        (int Limit, int Side, double Gain) worst = (-1, 0, 0);
        for (int limit = 0; limit < limits.Count; limit++)
        {
            double gradient = sides[limit] == 0 ? limits.Gradient(limit, Next[limit], values[limit]) : 0;
            double gain = gradient * gradient / (Math.Abs(curvature[limit, limit]) + Damping[limit]);
            if (Math.Abs(gradient) > tolerances[limit] && gain > worst.Gain)
            {
                worst = (limit, SideOf(limit, gradient), gain);
            }
        }

        if (worst.Limit >= 0)
        {
            sides[worst.Limit] = worst.Side;
        }

        return worst.Limit >= 0;
    }

    // Cholesky on the free multipliers.
    private void SolveFree(in Matrix curvature, int count)
    {
        for (int row = 0; row < count; row++)
        {
            int limit = free[row];
            for (int column = 0; column <= row; column++)
            {
                double entry = curvature[limit, free[column]];
                for (int k = 0; k < column; k++)
                {
                    entry -= factor[row, k] * factor[column, k];
                }

                factor[row, column] = column < row ? entry / factor[column, column] : Math.Sqrt(Math.Abs(entry) + Damping[limit]);
            }

            for (int k = 0; k < row; k++)
            {
                move[row] -= factor[row, k] * move[k];
            }

            move[row] /= factor[row, row];
        }

        for (int row = count - 1; row >= 0; row--)
        {
            for (int k = row + 1; k < count; k++)
            {
                move[row] -= factor[k, row] * move[k];
            }

            move[row] /= factor[row, row];
        }
    }
}
