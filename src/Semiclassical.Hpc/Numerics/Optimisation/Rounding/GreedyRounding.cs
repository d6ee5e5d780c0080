namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Takes the nearest point of a lattice, and mends any limit that this breaks by moving one variable at a time, as cheaply as it can.
/// That is quick, and enough unless several limits pull against each other.
/// </summary>
internal sealed class GreedyRounding(Arena arena, ConvexProgram program, Lattice lattice)
{
    /// <summary>A limit is met to this, in its own units or as a share of the variance.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>No variable strays further from the solution than this many of the lattice's coarsest moves.</summary>
    private const double Reach = 2;

    private readonly Row rowValues = arena.Row(program.RowCount);
    private Row solution;
    private double variance;
    private double distance;
    private bool distanceIsFirm;

    public Row X { get; } = arena.Row(program.Count);

    /// <summary>H (x − centre).</summary>
    public Row Risk { get; } = arena.Row(program.Count);

    /// <summary>Rounds a solution. False if the result breaks a limit.</summary>
    public bool Round(Row unrounded)
    {
        bool isWithinBounds = true;
        for (int i = 0; i < X.Length; i++)
        {
            X[i] = Nearest(i, unrounded[i]);
            isWithinBounds &= IsWithinBounds(i, X[i]);
        }

        Start(unrounded, keepsDistance: false);
        return isWithinBounds && Repair();
    }

    /// <summary>Rounds with no move past the distance, or outside both the anchor and the bounds, and meets the rest as nearly as it can.</summary>
    public void Approach(Row unrounded)
    {
        for (int i = 0; i < X.Length; i++)
        {
            X[i] = lattice.From(i, unrounded[i], -Away(i, unrounded[i]));
        }

        Start(unrounded, keepsDistance: true);
        for (int i = 0; i < X.Length; i++)
        {
            double further = lattice.From(i, unrounded[i], Away(i, unrounded[i]));
            if (!IsWithinBounds(i, X[i]) && IsWithinBounds(i, further) && double.IsFinite(Breach(i, further)))
            {
                Move(i, further);
            }
        }

        Repair();
    }

    private int Away(int i, double x) => x > program.Anchor[i] ? 1 : -1;

    private double Nearest(int i, double x)
    {
        double below = lattice.From(i, x, -1);
        double above = lattice.From(i, x, 1);
        bool prefersBelow = x - below <= above - x || !IsWithinBounds(i, above);
        return prefersBelow && IsWithinBounds(i, below) ? below : above;
    }

    private void Start(Row unrounded, bool keepsDistance)
    {
        solution = unrounded;
        distanceIsFirm = keepsDistance;
        program.WriteRisk(X, Risk);
        variance = program.Variance<Lanes128>(X, Risk);
        distance = program.Distance<Lanes128>(X);
        for (int row = 0; row < program.RowCount; row++)
        {
            rowValues[row] = program.RowValue<Lanes128>(row, X);
        }
    }

    private bool Repair()
    {
        for (int budget = 20 + (2 * X.Length); budget > 0; budget--)
        {
            double breach = Breach(0, X[0]);
            if (breach <= Tolerance || !RepairWithOne(breach))
            {
                return breach <= Tolerance;
            }
        }

        return false;
    }

    // Makes the move that loses least for the breach that it removes. A small step is taken many at a time.
    private bool RepairWithOne(double breach)
    {
        (int Variable, int Way, double To, double Relief, double Price) best = (-1, 0, 0, 0, double.PositiveInfinity);
        for (int i = 0; i < X.Length; i++)
        {
            for (int way = -1; way <= 1 && lattice.Steps[i] > 0; way += 2)
            {
                double to = lattice.After(i, X[i], way);
                double relief = MayGoTo(i, to) ? breach - Breach(i, to) : 0;
                if (relief > Tolerance / 100 && Loss(i, to) / relief is var price && price < best.Price)
                {
                    best = (i, way, to, relief, price);
                }
            }
        }

        if (best.Variable is not (>= 0 and var moved))
        {
            return false;
        }

        double enough = X[moved] + ((best.To - X[moved]) * breach / best.Relief / 2);
        double further = lattice.From(moved, enough, -best.Way);
        bool goesFurther = MayGoTo(moved, further) && Breach(moved, further) < breach - best.Relief;
        Move(moved, goesFurther ? further : best.To);
        return true;
    }

    private bool MayGoTo(int i, double to) => IsWithinBounds(i, to) && Math.Abs(to - solution[i]) * program.Roots[i] <= Reach * lattice.Coarseness;

    private bool IsWithinBounds(int i, double x) =>
        x >= program.Lower[i] - (Tolerance * Math.Abs(x)) && x <= program.Upper[i] + (Tolerance * Math.Abs(x));

    private void Move(int i, double to)
    {
        variance += VarianceChange(i, to);
        distance += DistanceChange(i, to);
        for (int row = 0; row < program.RowCount; row++)
        {
            rowValues[row] += program.RowTerm(row, i, to) - program.RowTerm(row, i, X[i]);
        }

        program.AddToRisk(i, to - X[i], Risk);
        X[i] = to;
    }

    private double VarianceChange(int i, double to) => (to - X[i]) * ((2 * Risk[i]) + ((to - X[i]) * program.Roots[i] * program.Roots[i]));

    private double DistanceChange(int i, double to) =>
        program.DistanceWeights[i] * (Math.Abs(to - program.Anchor[i]) - Math.Abs(X[i] - program.Anchor[i]));

    private double Loss(int i, double to) => (VarianceChange(i, to) / 2) + (program.Share * (program.OwnCost(i, to) - program.OwnCost(i, X[i])));

    // The total by which the limits would be broken, with one variable moved.
    private double Breach(int i, double to)
    {
        double breach = Math.Max(distance + DistanceChange(i, to) - program.MostDistance, 0);
        if (distanceIsFirm && breach > Tolerance)
        {
            return double.PositiveInfinity;
        }

        breach += Math.Max(((variance + VarianceChange(i, to)) / program.MostVariance) - 1, 0);
        for (int row = 0; row < program.RowCount; row++)
        {
            double value = rowValues[row] + program.RowTerm(row, i, to) - program.RowTerm(row, i, X[i]);
            breach += Math.Max(Math.Max(value - program.RowUpper[row], program.RowLower[row] - value), 0);
        }

        return breach;
    }
}
