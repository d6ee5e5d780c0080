using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Measures a general model's <see cref="TickReach"/>. Its formulas do not say how fast it bends, so the coarsest mesh is solved again
/// at moved prices and at a later time, and the changes in g and P show the terms that a tick leaves out.
/// </summary>
internal sealed class TickProbe<V>
    where V : unmanaged, ILanes<V>
{
    // GeneralTickTests checks these on random models.
    private const double Margin = 2.5;

    /// <summary>The first radius, in standard deviations over a relaxation time, and the duration, as a share of that time.</summary>
    private const double RadiusShare = 0.25;
    private const double DurationShare = 0.05;

    /// <summary>The radius is cut if a probe leaves the domain, or finds that P changes by more than a share of its size.</summary>
    private const double RadiusCut = 4;
    private const int MostCuts = 3;
    private const double LargestBend = 0.2;

    /// <summary>A change of P does not count as a bend if it moves the holdings by less than this share of the largest.</summary>
    private const double NegligibleShare = 1e-4;

    /// <summary>A measurement serves later solves until they have used up this share of its radius or duration.</summary>
    private const double ReusedShare = 0.25;

    /// <summary>The hedge ratios move with the prices, so this share of every entry's error is counted whatever they are now.</summary>
    private const double RatioAllowance = 0.1;

    /// <summary>The paths' tolerance, as a share of the radius.</summary>
    private const double PathShare = 0.01;

    /// <summary>The assets are moved in this many groups. Where groups have several, one more probe moves all the same way.</summary>
    private const int Groups = 3;

    private readonly Arena arena = new();
    private readonly Frame frame;
    private readonly SignalHedge hedge;
    private readonly int order;
    private readonly int n;
    private readonly GeneralSweep<V> sweep;
    private readonly PathIntegrals<V> integrals;
    private readonly LocalDynamics<V> measuredAt;
    private readonly Expansion centre;
    private readonly Expansion probed;
    private readonly Row move;

    /// <summary>For each entry of the gradient, the change of g above that of its row of P: in one direction, and summed over all.</summary>
    private readonly Matrix changes;
    private readonly Matrix totals;
    private PhasePath? centrePath;
    private PhasePath? probedPath;
    private TickReach measured;

    public TickProbe(GeneralEngine engine, Hamiltonian<V> hamiltonian, SignalHedge hedge)
    {
        this.hedge = hedge;
        frame = engine.Frame;
        order = engine.Options.Order;
        n = frame.Count;
        sweep = new(arena, frame, hamiltonian);
        integrals = new(arena, frame, hamiltonian, sweep);
        measuredAt = new(arena, frame);
        centre = new Expansion(arena, n);
        probed = new Expansion(arena, n);
        move = arena.Row(n);
        changes = arena.Matrix(2, n);
        totals = arena.Matrix(2, n);
    }

    private int Directions => n <= Groups ? n : Groups + 1;

    public void Forget() => measured = default;

    /// <summary>The reach of a converged solve, given its coarsest path. The Hamiltonian must still have that solve's units.</summary>
    public TickReach Measure(PhasePath coarsest, LocalDynamics<V> dynamics, Point point, Expansion solved)
    {
        bool isCurrent = measured.Radius > 0
            && dynamics.DistanceFrom(measuredAt) <= ReusedShare * measured.Radius
            && Math.Abs(dynamics.TimeLeft - measuredAt.TimeLeft) <= ReusedShare * measured.Duration;
        if (!isCurrent)
        {
            measured = Probe(coarsest, dynamics.RelaxationTime, point, solved);
            measuredAt.CopyFrom(dynamics);
        }

        return measured with { Radius = (1 - ReusedShare) * measured.Radius, Duration = (1 - ReusedShare) * measured.Duration };
    }

    private TickReach Probe(PhasePath coarsest, double relaxationTime, Point point, Expansion solved)
    {
        centrePath = PhasePath.Reuse(centrePath, n, coarsest.Steps);
        probedPath = PhasePath.Reuse(probedPath, n, coarsest.Steps);
        centrePath.CopyFrom(coarsest);
        double radius = RadiusShare * Math.Sqrt(relaxationTime);
        double duration = DurationShare * relaxationTime;
        if (!Solve(centrePath, radius / Math.Pow(RadiusCut, MostCuts), centre))
        {
            return default;
        }

        double largestHolding = LargestHolding(point, solved);
        for (int cuts = 0; cuts <= MostCuts; cuts++, radius /= RadiusCut)
        {
            if (!ProbeMoves(centrePath, probedPath, radius) || BendsTooMuch(radius, largestHolding))
            {
                continue;
            }

            double perMove = Margin * InHedge(totals[0]) / radius;
            double perMoveSquared = Margin * InHedge(totals[1]) / (2 * radius);
            if (ProbeTime(centrePath, probedPath, radius, duration, solved.GradientRate))
            {
                double perTime = Margin * InHedge(changes[0]) / duration;
                double perMoveAndTime = Margin * InHedge(changes[1]) / duration;
                return new TickReach(radius, duration, perMove, perMoveSquared, perTime, perMoveAndTime);
            }
        }

        return default;
    }

    private bool Solve(PhasePath path, double radius, Expansion result) =>
        sweep.Solve(path, PathShare * radius / Math.Sqrt(path.Duration), default) && !sweep.Indefinite && integrals.Run(path, order, result);

    // Fills the totals. Each direction is probed both ways, since the change on one side can vanish by chance.
    private bool ProbeMoves(PhasePath from, PhasePath path, double radius)
    {
        totals.Clear();
        for (int direction = 0; direction < Directions; direction++)
        {
            WriteMove(direction, radius);
            from.PredictMove<V>(move);
            changes.Clear();
            for (int side = -1; side <= 1; side += 2)
            {
                path.CopyFrom(from);
                path.Unknowns.Set(from.Unknowns, side, from.Move);
                if (!Solve(path, radius, probed))
                {
                    return false;
                }

                NoteChanges();
            }

            totals.Set(totals, 1, changes);
        }

        return true;
    }

    // Fills the changes. That of g comes with whatever else the gradient's rate fails to predict.
    private bool ProbeTime(PhasePath from, PhasePath path, double radius, double duration, Row gradientRate)
    {
        path.CopyFrom(from);
        path.Stretch(1 - (duration / from.Duration));
        if (!Solve(path, radius, probed))
        {
            return false;
        }

        changes.Clear();
        NoteChanges();
        for (int i = 0; i < n; i++)
        {
            changes[0, i] += Math.Abs(probed.Gradient(i) - centre.Gradient(i) - (gradientRate[i] * duration));
        }

        return true;
    }

    // Within a group the signs are scattered, so that they follow no pattern of the model's.
    private void WriteMove(int direction, double radius)
    {
        for (int i = 0; i < n; i++)
        {
            double inGroup = i % Groups == direction ? Math.CopySign(radius, Math.Sin(1 + (i * i))) : 0;
            move[i] = direction == Groups ? radius : inGroup;
        }
    }

    private void NoteChanges()
    {
        for (int i = 0; i < n; i++)
        {
            double rowChange = 0;
            for (int j = 0; j < n; j++)
            {
                rowChange += Math.Abs(probed.Hessian[i, j] - centre.Hessian[i, j]);
            }

            changes[0, i] = Math.Max(changes[0, i], Math.Abs(probed.Correction[i] - centre.Correction[i]));
            changes[1, i] = Math.Max(changes[1, i], rowChange);
        }
    }

    // A large change may have happened anywhere within the radius, so it says little of the slope at the centre.
    private bool BendsTooMuch(double radius, double largestHolding)
    {
        double change = Rows<V>.Largest(totals[1]);
        bool isSlight = change <= LargestBend * Directions * centre.Hessian.Largest();
        bool isNegligible = Math.Abs(frame.Investor.Kappa) * change * radius <= NegligibleShare * largestHolding;
        return !isSlight && !isNegligible;
    }

    private double LargestHolding(Point point, Expansion solved)
    {
        Row holdings = move;
        Rows<V>.AddScaled(solved.Momentum, 1, solved.Correction, holdings);
        hedge.ToHedge(holdings);
        Rows<V>.AddScaled(point.Myopic, frame.Investor.Kappa, holdings, holdings);
        return Rows<V>.Largest(holdings);
    }

    // The largest error in the hedge, from those in the gradient, which it overwrites.
    private double InHedge(Row errors)
    {
        double allowance = frame.HasSignals ? RatioAllowance * Rows<V>.Largest(errors) : 0;
        hedge.ToHedgeErrors(errors);
        return Rows<V>.Largest(errors) + allowance;
    }
}
