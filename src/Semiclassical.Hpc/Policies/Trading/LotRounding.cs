using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Rounds a program's solution so that each trade is whole lots or closes its position. It takes the nearest such exposures, and then
/// mends any limit that this breaks by the moves that do so most cheaply. It is a search, so it may miss a narrow way to meet them.
/// </summary>
internal sealed class LotRounding(Arena arena, QuadraticProgram program)
{
    private const int MostRepairs = 1000;

    /// <summary>A limit is met to this, in weight or as a share of the variance.</summary>
    private const double Tolerance = 1e-11;

    // One lot of each asset as an exposure; 0 where any amount may be traded.
    private readonly Row lots = arena.Row(program.Count);
    private readonly Row x = arena.Row(program.Count);
    private readonly Row rowValues = arena.Row(program.RowCount);
    private double variance;

    /// <summary>H x for the rounded exposures.</summary>
    public Row Risk { get; } = arena.Row(program.Count);

    /// <summary>Overwrites the exposures. False if no allowed ones were found.</summary>
    public bool Round(Row exposures, Row risk, Row lotSizes, in Valuation state)
    {
        for (int i = 0; i < lots.Length; i++)
        {
            lots[i] = lotSizes[i] / state.Holding(i, 1);
        }

        // Rounding can leave a trade worse than none, which would also let a quiet market give orders.
        Start(exposures, risk);
        for (int i = 0; i < x.Length; i++)
        {
            Move(i, program.Anchor[i]);
        }

        double ofNoTrade = IsWithinBounds() && Breach() <= Tolerance ? Objective() : double.PositiveInfinity;
        Start(exposures, risk);
        for (int i = 0; i < x.Length; i++)
        {
            Move(i, Nearest(i));
        }

        bool found = IsWithinBounds() && Repair();
        if (!found || Objective() >= ofNoTrade)
        {
            for (int i = 0; i < x.Length; i++)
            {
                Move(i, program.Anchor[i]);
            }
        }

        x.CopyTo(exposures);
        return found || double.IsFinite(ofNoTrade);
    }

    private void Start(Row exposures, Row risk)
    {
        exposures.CopyTo(x);
        risk.CopyTo(Risk);
        variance = Rows<Lanes128>.Dot(x, Risk);
        rowValues.Clear();
        for (int row = 0; row < program.RowCount; row++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                rowValues[row] += program.RowTerm(row, i, x[i]);
            }
        }
    }

    private bool Repair()
    {
        for (int repairs = 0; repairs < MostRepairs; repairs++)
        {
            double breach = Breach();
            if (breach <= Tolerance)
            {
                return true;
            }

            if (!RepairWithOne(breach) && !RepairWithTwo(breach))
            {
                return false;
            }
        }

        return false;
    }

    // The move of one asset that loses least for the breach that it removes. A small lot is moved many at a time.
    private bool RepairWithOne(double breach)
    {
        (int Asset, int Way, double Relief, double Price) best = (-1, 0, 0, double.PositiveInfinity);
        for (int candidate = 0; candidate < 2 * x.Length; candidate++)
        {
            (int i, int way) = Candidate(candidate);
            double to = Next(i, way, 1, breach);
            double relief = breach - Breach(i, to);
            if (relief > Tolerance / 100 && Loss(i, to) / relief < best.Price)
            {
                best = (i, way, relief, Loss(i, to) / relief);
            }
        }

        if (best.Asset < 0)
        {
            return false;
        }

        double further = Next(best.Asset, best.Way, breach / best.Relief, breach);
        Move(best.Asset, Breach(best.Asset, further) < breach - best.Relief ? further : Next(best.Asset, best.Way, 1, breach));
        return true;
    }

    // Where a band is narrower than a lot, only the difference of two lots can reach it.
    private bool RepairWithTwo(double breach)
    {
        (int First, double FirstTo, int Second, double SecondTo, double Breach) best = (-1, 0, -1, 0, breach - (Tolerance / 100));
        for (int first = 0; first < 2 * x.Length && best.Breach > Tolerance; first++)
        {
            (int i, int way) = Candidate(first);
            double from = x[i];
            Move(i, Next(i, way, 1, breach));
            for (int second = (first | 1) + 1; second < 2 * x.Length; second++)
            {
                (int j, int otherWay) = Candidate(second);
                double to = Next(j, otherWay, 1, breach);
                if (Breach(j, to) is var left && left < best.Breach)
                {
                    best = (i, x[i], j, to, left);
                }
            }

            Move(i, from);
        }

        if (best.First >= 0)
        {
            Move(best.First, best.FirstTo);
            Move(best.Second, best.SecondTo);
        }

        return best.First >= 0;
    }

    private static (int Asset, int Way) Candidate(int index) => (index / 2, index % 2 == 0 ? 1 : -1);

    private double Nearest(int i)
    {
        if (lots[i] == 0 || x[i] == 0 || x[i] == program.Anchor[i])
        {
            return x[i];
        }

        double count = Math.Floor((x[i] - program.Anchor[i]) / lots[i]);
        double nearest = 0;
        foreach (double candidate in (ReadOnlySpan<double>)[program.Anchor[i] + (count * lots[i]), program.Anchor[i] + ((count + 1) * lots[i])])
        {
            bool isNearer = Math.Abs(candidate - x[i]) < Math.Abs(nearest - x[i]) || !IsWithinBounds(i, nearest);
            nearest = isNearer && IsWithinBounds(i, candidate) ? candidate : nearest;
        }

        return nearest;
    }

    // The exposure some lots away, stopping at zero; the present one if that is out of bounds. Without lots, a step is sized by the breach.
    private double Next(int i, int way, double steps, double breach)
    {
        double to;
        if (lots[i] == 0)
        {
            to = Math.Clamp(x[i] + (way * steps * breach * program.InverseRoots[i] / 16), program.Lower[i], program.Upper[i]);
        }
        else
        {
            double passed = Math.Floor((way * (x[i] - program.Anchor[i]) / lots[i]) + 1e-6);
            to = program.Anchor[i] + (way * (passed + Math.Max(1, Math.Floor(steps))) * lots[i]);
        }

        to = to * x[i] < 0 ? 0 : to;
        return IsWithinBounds(i, to) ? to : x[i];
    }

    private bool IsWithinBounds(int i, double exposure) =>
        exposure >= program.Lower[i] - (Tolerance * Math.Abs(exposure)) && exposure <= program.Upper[i] + (Tolerance * Math.Abs(exposure));

    private bool IsWithinBounds()
    {
        bool within = true;
        for (int i = 0; i < x.Length; i++)
        {
            within &= IsWithinBounds(i, x[i]);
        }

        return within;
    }

    private void Move(int i, double to)
    {
        if (to == x[i])
        {
            return;
        }

        variance += VarianceChange(i, to);
        for (int row = 0; row < program.RowCount; row++)
        {
            rowValues[row] += program.RowTerm(row, i, to) - program.RowTerm(row, i, x[i]);
        }

        Rows<Lanes128>.AddScaled(Risk, to - x[i], program.Hessian[i], Risk);
        x[i] = to;
    }

    private double VarianceChange(int i, double to) => (to - x[i]) * ((2 * Risk[i]) + ((to - x[i]) * program.Hessian[i, i]));

    private double Loss(int i, double to) =>
        (VarianceChange(i, to) / 2) + (program.Share * (program.LinearCost(i, to) - program.LinearCost(i, x[i])));

    private double Objective()
    {
        double objective = variance / 2;
        for (int i = 0; i < x.Length; i++)
        {
            objective += program.Share * program.LinearCost(i, x[i]);
        }

        return objective;
    }

    private double Breach() => Breach(0, x[0]);

    // The total by which the rows and the variance would be past their limits, with one asset moved.
    private double Breach(int i, double to)
    {
        double breach = Math.Max(((variance + VarianceChange(i, to)) / program.MostVariance) - 1, 0);
        for (int row = 0; row < program.RowCount; row++)
        {
            double value = rowValues[row] + program.RowTerm(row, i, to) - program.RowTerm(row, i, x[i]);
            breach += Math.Max(Math.Max(value - program.RowUpper[row], program.RowLower[row] - value), 0);
        }

        return breach;
    }
}
