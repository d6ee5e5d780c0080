using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Solves a trade's program, once its rule is written. The limits depend on the wealth that the trade's own cost leaves, so that is
/// found by iteration. It first keeps inside the limits, then goes right up to them, and at last, if caps put them out of reach,
/// goes as far toward them as it may.
/// </summary>
internal sealed class TradeSearch<V>(
    Arena arena, WeightLimits<V> weights, TradeLimits<V> limits, TradeCosts<V> costs, SolverPair<V> solver, LatticeRounding<V>? rounding)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The limits hold to this share of themselves.</summary>
    public const double Tolerance = 1e-11;

    /// <summary>A trade may leave this share of a limit unused, by guessing the wealth left too low. It saves a pass.</summary>
    private const double Unused = 1e-7;

    private const double Settled = 1e-13;
    private const int MostPasses = 10;

    /// <summary>A trade with less than this share of the largest position's risk is rounding, and is not made.</summary>
    private const double SmallestTrade = 1e-10;

    private readonly ConvexProgram program = weights.Program;
    private double wealth;
    private bool keepsInside;

    public Row Exposures { get; } = arena.Row(weights.Program.Count);

    /// <summary>H (exposures − centre).</summary>
    public Row Risk { get; } = arena.Row(weights.Program.Count);

    /// <summary>Whether the limits were out of reach.</summary>
    public bool Collided { get; private set; }

    /// <summary>Whether the book stays as it is only because no rounding of the trade was found.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>The share of wealth that a move from the anchors leaves. It is 1 where there are no limits for it to matter to.</summary>
    public double WealthLeft(Row exposures)
    {
        (double spread, double impact) = costs.Of(exposures);
        return 1 - ((spread + impact) / wealth);
    }

    /// <summary>Whether exposures meet every limit, as far as each asset's cap lets them.</summary>
    public bool Holds(Row exposures, Row risk, double left) =>
        left > 0 && limits.Broken(exposures, risk, left, Tolerance, excusesCaps: true) == BindingLimits.None;

    /// <summary>Finds the trade from the program's anchors, before any rounding. The solver then holds its multipliers.</summary>
    /// <param name="limitedWealth">The wealth, or infinity where there are no limits.</param>
    [MethodImpl(AggressiveOptimization)]
    public ProgramStatus Solve(double limitedWealth)
    {
        wealth = limitedWealth;
        Collided = false;
        IsStuck = false;
        limits.MeasureUse(costs.OfAnchors() / wealth, Risk);
        keepsInside = limits.HasMargins;
        ProgramStatus status = Settle();
        if (status != ProgramStatus.Solved && keepsInside)
        {
            keepsInside = false;
            status = Settle();
        }

        if (status != ProgramStatus.Solved && limits.IsCapped)
        {
            Collided = true;
            status = Settle();
        }

        return status;
    }

    /// <summary>Rounds the trade that <see cref="Solve"/> found to whole lots and large enough orders.</summary>
    public ProgramStatus Round()
    {
        if (!Collided && (TryRound() || (keepsInside && RoundUpToLimits())))
        {
            return ProgramStatus.Solved;
        }

        if (!Collided && MayStay())
        {
            IsStuck = true;
            program.Anchor.CopyTo(Exposures);
            return ProgramStatus.Solved;
        }

        if (!limits.IsCapped)
        {
            return ProgramStatus.NoWholeLots;
        }

        keepsInside = false;
        ProgramStatus status = Collided ? ProgramStatus.Solved : Settle();
        Collided = true;
        RoundWithinCaps();
        return status;
    }

    [MethodImpl(AggressiveOptimization)]
    private ProgramStatus Settle()
    {
        double guess = 1;
        (double Guess, double Miss) last = default;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            if (SolveAt(guess) is not ProgramStatus.Solved and var failure)
            {
                return failure;
            }

            double left = WealthLeft(Exposures);
            double miss = left - guess;
            bool isNearEnough = pass == 0 || miss <= Unused;
            if (Math.Abs(miss) <= Settled || (isNearEnough && Holds(Exposures, Risk, left)))
            {
                return Finish();
            }

            // The secant is exact while the cost is linear in the guess.
            double slope = (miss - last.Miss) / (guess - last.Guess);
            last = (guess, miss);
            guess = pass == 0 ? left - (Unused / 2) : guess - (miss / (slope < 0 ? slope : -1));
            guess = Math.Clamp(guess, last.Guess / 2, 1);
        }

        if (WealthLeft(Exposures) <= 0)
        {
            return ProgramStatus.Unaffordable;
        }

        // The solver's own rounding can keep the passes from settling.
        bool nearlyHolds = limits.Broken(Exposures, Risk, WealthLeft(Exposures), Unused, excusesCaps: true) == BindingLimits.None;
        return Collided || nearlyHolds ? Finish() : ProgramStatus.Failed;
    }

    [MethodImpl(AggressiveOptimization)]
    private ProgramStatus SolveAt(double left)
    {
        if (!limits.Write(left, Risk, keepsInside))
        {
            if (!Collided)
            {
                return ProgramStatus.RowsConflict;
            }

            limits.ShareOutTurnover();
        }

        ProgramStatus status = !Collided ? solver.Solve() : solver.SolveNearest() ? ProgramStatus.Solved : ProgramStatus.Failed;
        solver.Last.X.CopyTo(Exposures);
        solver.Last.Risk.CopyTo(Risk);
        return status;
    }

    [MethodImpl(AggressiveInlining)]
    private ProgramStatus Finish()
    {
        DropRounding();
        if (Collided)
        {
            KeepToTurnover();
        }

        return ProgramStatus.Solved;
    }

    [MethodImpl(AggressiveInlining)]
    private void DropRounding()
    {
        V largest = V.Zero;
        for (int i = 0; i < Exposures.Length; i += V.Count)
        {
            largest = V.Max(largest, V.Abs(Exposures.Load<V>(i)) * program.Roots.Load<V>(i));
        }

        V smallest = V.All(SmallestTrade * LaneMath.Largest(largest));
        for (int i = 0; i < Exposures.Length; i += V.Count)
        {
            V exposure = Exposures.Load<V>(i);
            V anchor = program.Anchor.Load<V>(i);
            Exposures.Store(i, V.Select(V.Greater(smallest, V.Abs(exposure - anchor) * program.Roots.Load<V>(i)), anchor, exposure));
        }
    }

    // The steep penalties of a collision cost the solver some digits, and the turnover must not be exceeded.
    private void KeepToTurnover()
    {
        double share = limits.MostTurnover(WealthLeft(Exposures)) / program.Distance<V>(Exposures);
        if (share < 1)
        {
            Rows<V>.AddScaled(Exposures, -1, program.Anchor, Exposures);
            Rows<V>.AddScaled(program.Anchor, share, Exposures, Exposures);
            program.WriteRisk(Exposures, Risk);
        }
    }

    // Rounding changes the cost a little, and with it the limits.
    private bool TryRound()
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            bool mayStay = MayStay();
            if (!rounding!.Round(Exposures, Risk, mayStay))
            {
                return false;
            }

            double left = WealthLeft(Exposures);
            if (Holds(Exposures, Risk, left) || (mayStay && Exposures.Span.SequenceEqual(program.Anchor)))
            {
                return true;
            }

            if (SolveAt(left) != ProgramStatus.Solved)
            {
                return false;
            }
        }

        return false;
    }

    private bool RoundUpToLimits()
    {
        keepsInside = false;
        return Settle() == ProgramStatus.Solved && TryRound();
    }

    // A rounding that costs more leaves less wealth, and so less turnover.
    private void RoundWithinCaps()
    {
        program.MostDistance = limits.MostTurnover(WealthLeft(Exposures));
        rounding!.Approach(Exposures, Risk);
        for (int pass = 0; pass < MostPasses && program.Distance<V>(Exposures) > limits.MostTurnover(WealthLeft(Exposures)) + Tolerance; pass++)
        {
            program.MostDistance = limits.MostTurnover(WealthLeft(Exposures));
            KeepToTurnover();
            rounding.Approach(Exposures, Risk);
        }
    }

    // It leaves the anchors' risk behind.
    private bool MayStay()
    {
        program.WriteRisk(program.Anchor, Risk);
        return limits.Broken(program.Anchor, Risk, left: 1, TradeLimits<V>.Rounding, excusesCaps: true) == BindingLimits.None;
    }
}
