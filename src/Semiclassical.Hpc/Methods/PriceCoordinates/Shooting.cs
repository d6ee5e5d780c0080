using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>The paper's method: damped Newton on the terminal position y, so that the backward flow Φ(y) meets today's prices.</summary>
internal sealed class Shooting<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian) : PathScheme
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 40;

    /// <summary>Shots in one solve: several times what the problems that converge need.</summary>
    private const int Budget = 600;

    /// <summary>The flow magnifies rounding by about e^(ωτ), which past this leaves too few digits.</summary>
    private const double MostRelaxations = 20;
    private const double RelaxationsPerUnit = 1.5;

    /// <summary>Rounding may stall the iteration a little short of the tolerance, which has this factor to spare.</summary>
    private const double Slack = 30;

    /// <summary>Damping gives up at this share of Newton's move.</summary>
    private const double ShortestMove = 0.05;

    /// <summary>∇Φ is kept while each correction is at most this share of the one before.</summary>
    private const double FastConvergence = 0.25;

    private readonly BackwardLeapfrog<V> leapfrog = new(arena, frame, hamiltonian);
    private readonly VariationalFlow<V> variations = new(arena, frame, hamiltonian);
    private readonly Row target = arena.Row(frame.Count);
    private readonly Row lastTerminal = arena.Row(frame.Count);
    private readonly Row move = arena.Row(frame.Count);
    private readonly Row nextMove = arena.Row(frame.Count);
    private readonly Row scratch = arena.Row(frame.Count);

    /// <summary>How far the last shot landed from the target; NaN if it failed.</summary>
    private double miss;

    public override (Mesh Mesh, Outcome? Refusal) Plan(double timeLeft, double fastestRate)
    {
        double relaxations = timeLeft * fastestRate;
        if (!(relaxations <= MostRelaxations))
        {
            return (default, Outcome.Failed("the horizon holds too many relaxation times for shooting; use the sweep"));
        }

        // Simpson's rule needs an even number of equal steps.
        int pairs = 1 + (int)(relaxations / (2 * RelaxationsPerUnit));
        return (new Mesh(timeLeft, relaxations, Unit: 2 * pairs, Grading: 0) { Caution = ErrorRule.ShootingCaution }, null);
    }

    public override double Weight(PhasePath path, int node)
    {
        bool isEnd = node == 0 || node == path.Steps;
        int inner = node % 2 == 1 ? 4 : 2;
        return path.Step[0] / 3 * (isEnd ? 1 : inner);
    }

    public override bool Solve(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        path.Positions[0].CopyTo(target);
        bool found = Aim(path, tolerance * Math.Sqrt(path.Duration), cancellation);
        target.CopyTo(path.Positions[0]);
        return found;
    }

    private bool Aim(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        Shoot(path);
        double lastMiss = double.PositiveInfinity;
        bool isStale = true;
        for (int pass = 0; pass < MostIterations && double.IsFinite(miss) && !cancellation.IsCancellationRequested; pass++)
        {
            bool hasStalled = miss <= Slack * tolerance && miss > lastMiss / 2;
            bool isDone = miss <= tolerance || hasStalled;
            if ((isStale || isDone) && !Linearise(path))
            {
                return false;
            }

            if (isDone)
            {
                return true;
            }

            lastMiss = miss;
            if (Advance(path, tolerance) is not { } contraction)
            {
                return false;
            }

            isStale = contraction > FastConvergence;
        }

        return false;
    }

    private bool Linearise(PhasePath path)
    {
        bool regular = variations.Run(path);
        Indefinite = variations.Indefinite;
        return regular;
    }

    // One damped move. Its test is Newton's own next correction, which weighs the unstable directions rightly.
    // Returns the size of that correction over this one's, or null if no move passes.
    private double? Advance(PhasePath path, double tolerance)
    {
        Row terminal = path.Positions[path.Steps];
        double size = Correction(path, move);
        terminal.CopyTo(lastTerminal);
        for (double fraction = 1; fraction > ShortestMove; fraction /= 2)
        {
            Rows<V>.AddScaled(lastTerminal, fraction, move, terminal);
            Shoot(path);
            if (!double.IsFinite(miss))
            {
                continue;
            }

            double contraction = Correction(path, nextMove) / size;
            if (contraction < 1 - (fraction / 4) || miss <= Slack * tolerance)
            {
                return contraction;
            }
        }

        return null;
    }

    private void Shoot(PhasePath path)
    {
        miss = double.NaN;
        if (Iterations >= Budget)
        {
            return;
        }

        Iterations++;
        if (leapfrog.Run(path))
        {
            Rows<V>.AddScaled(target, -1, path.Positions[0], scratch);
            miss = Rows<V>.Largest(scratch);
        }
    }

    // Writes (∇Φ)⁻¹ times the last shot's miss, and returns its size.
    private double Correction(PhasePath path, Row correction)
    {
        Rows<V>.AddScaled(target, -1, path.Positions[0], correction);
        for (int step = 0; step < path.Steps; step++)
        {
            Kernels.TimesColumn(path.Transition(step), correction, scratch);
            scratch.CopyTo(correction);
        }

        return Rows<V>.Largest(correction);
    }
}
