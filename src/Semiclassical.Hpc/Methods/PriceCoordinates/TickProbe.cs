using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Measures a general model's <see cref="TickReach"/>. Its formulas do not say how fast it bends, so one coarse mesh is solved again
/// at moved prices and at a later time, and the changes in g and P show the terms that a tick leaves out.
/// </summary>
internal sealed class TickProbe<V>
    where V : unmanaged, ILanes<V>
{
    // GeneralTickTests checks these on random models.
    private const double Margin = 3;

    /// <summary>The probes run this many meshes above the coarsest, on which ∇g can be wrong several times over.</summary>
    private const int FinerLevels = 2;

    /// <summary>∇g can also vanish on their mesh by chance, so this share of the change of P is added to it.</summary>
    private const double BendShare = 0.05;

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

    // The rows of the changes and the totals.
    private const int OfCorrection = 0;
    private const int OfHessian = 1;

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

    /// <summary>For each entry of the gradient, the change of g and that of its row of P: in one direction, and summed over all.</summary>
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

    /// <summary>
    /// The reach of a converged solve, given its coarsest path and that path's level. The Hamiltonian must still have its units.
    /// </summary>
    public TickReach Measure(in Mesh mesh, int level, PhasePath coarsest, LocalDynamics<V> dynamics, Point point, Expansion solved)
    {
        bool isCurrent = measured.Radius > 0
            && dynamics.DistanceFrom(measuredAt) <= ReusedShare * measured.Radius
            && Math.Abs(dynamics.TimeLeft - measuredAt.TimeLeft) <= ReusedShare * measured.Duration;
        if (!isCurrent)
        {
            measured = Probe(mesh, Math.Min(level + FinerLevels, Mesh.Levels - 1), coarsest, dynamics.RelaxationTime, point, solved);
            measuredAt.CopyFrom(dynamics);
        }

        return measured with { Radius = (1 - ReusedShare) * measured.Radius, Duration = (1 - ReusedShare) * measured.Duration };
    }

    private TickReach Probe(in Mesh mesh, int level, PhasePath coarsest, double relaxationTime, Point point, Expansion solved)
    {
        if (!PhasePath.Fits(frame, mesh.Steps(level)))
        {
            return default;
        }

        centrePath = PhasePath.OnMesh(mesh, level, n, centrePath);
        probedPath = PhasePath.OnMesh(mesh, level, n, probedPath);
        centrePath.Interpolate<V>(coarsest);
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

            double bend = InHedge(totals[OfHessian]);
            double perMove = Margin * ((InHedge(totals[OfCorrection]) / radius) + (BendShare * bend));
            double perMoveSquared = Margin * bend / (2 * radius);
            if (ProbeTime(centrePath, probedPath, radius, duration, solved.GradientRate))
            {
                double perTime = Margin * InHedge(changes[OfCorrection]) / duration;
                double perMoveAndTime = Margin * InHedge(changes[OfHessian]) / duration;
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
            changes[OfCorrection, i] += Math.Abs(probed.Gradient(i) - centre.Gradient(i) - (gradientRate[i] * duration));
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

            changes[OfCorrection, i] = Math.Max(changes[OfCorrection, i], Math.Abs(probed.Correction[i] - centre.Correction[i]));
            changes[OfHessian, i] = Math.Max(changes[OfHessian, i], rowChange);
        }
    }

    // A large change may have happened anywhere within the radius, so it says little of the slope at the centre.
    private bool BendsTooMuch(double radius, double largestHolding)
    {
        double change = Rows<V>.Largest(totals[OfHessian]);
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
