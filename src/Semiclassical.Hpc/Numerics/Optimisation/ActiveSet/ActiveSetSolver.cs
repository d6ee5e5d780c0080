namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// An active-set method that needs no feasible start. Each iteration takes Newton's step over the free variables toward the held
/// rows' bounds, and stops at whatever blocks it. Where the free variables cannot meet a row, the multipliers follow a ray until one
/// more is freed; a ray with no end proves a conflict. The limit on variance is met by lowering the share, in an outer search.
/// H must be dense, and the program's power and distance are ignored.
/// </summary>
/// <remarks>Verified against the optimality conditions, on random and degenerate programs.</remarks>
internal sealed class ActiveSetSolver<V> : ProgramSolver
    where V : unmanaged, ILanes<V>
{
    private const int UpdatesBetweenRebuilds = 10_000;
    private const int MostShares = 200;

    /// <summary>Passing through points this many times the size of the last leaves too much rounding in the running sums.</summary>
    private const double LargestDetour = 16;

    private readonly ConvexProgram program;
    private readonly FreeSet<V> free;
    private readonly WorkingRows<V> rows;
    private readonly Iterate<V> point;
    private readonly Pricing<V> pricing;
    private readonly Row gradient;
    private readonly Row moves;
    private int hessianVersion;
    private bool warm;
    private bool conflict;

    public ActiveSetSolver(Arena arena, ConvexProgram program)
    {
        this.program = program;
        free = new(arena, program.Count, program.RowCount);
        rows = new(arena, program, free);
        point = new(arena, program, free);
        pricing = new(arena, program, free);
        gradient = arena.Row(program.Count);
        moves = arena.Row(program.Count);
    }

    public override Row X => point.X;

    public override Row Risk => point.Risk;

    public override Row Multipliers => conflict ? rows.Ray : rows.Multipliers;

    public override void Reset() => warm = false;

    public override ProgramStatus Solve()
    {
        Iterations = 0;
        bool wasWarm = warm;
        ProgramStatus status = Attempt();
        return status == ProgramStatus.Solved || !wasWarm ? status : Attempt();
    }

    private ProgramStatus Attempt()
    {
        if (!warm)
        {
            point.Clear();
            rows.Clear();
        }
        else if (hessianVersion != program.HessianVersion || free.Updates > UpdatesBetweenRebuilds)
        {
            free.Rebuild(program.Hessian);
        }

        hessianVersion = program.HessianVersion;
        point.Resume();
        rows.Evaluate(X);
        bool limited = double.IsFinite(program.MostVariance);
        Share = warm && limited && Share > 0 ? Math.Min(Share, program.Share) : program.Share;
        ProgramStatus status = limited ? MinimiseWithinVariance() : Minimise();
        warm = status == ProgramStatus.Solved;
        conflict = status == ProgramStatus.RowsConflict;
        return status;
    }

    private ProgramStatus MinimiseWithinVariance()
    {
        var search = new ShareSearch(program.Share, program.MostVariance);
        for (int pass = 0; pass < MostShares; pass++)
        {
            if (Minimise() is not ProgramStatus.Solved and var failure)
            {
                return failure;
            }

            double variance = program.Variance<V>(X, Risk);
            if (search.Judge(Share, variance) is { } verdict)
            {
                return verdict;
            }

            // On this active set the solution is linear in the share, so its variance is a parabola.
            Row direction = moves.Slice(0, free.Count);
            free.Solve(free.Slope, direction);
            rows.Constrain(direction, meetBounds: false);
            double curvature = Rows<V>.Dot(direction, free.Slope);
            double halfSlope = 0;
            for (int slot = 0; slot < free.Count; slot++)
            {
                halfSlope -= direction[slot] * Risk[free[slot]];
            }

            Share = search.Next(Share, variance, halfSlope, curvature);
        }

        return ProgramStatus.Failed;
    }

    [MethodImpl(AggressiveOptimization)]
    private ProgramStatus Minimise()
    {
        double leniency = 1;
        for (int budget = 100 + (30 * (program.Count + program.RowCount)); budget > 0; budget--)
        {
            Iterations++;
            if (!TakeStep())
            {
                continue;
            }

            if (point.Extent > LargestDetour * Rows<V>.Largest(X))
            {
                point.Recompute();
                rows.Evaluate(X);
                continue;
            }

            int unmet = rows.FirstUnmet();
            if (unmet >= 0 && !rows.IsDependent(unmet))
            {
                rows.Evaluate(X);
                continue;
            }

            pricing.Price(X, Risk, Share, rows.Multipliers);
            if (unmet >= 0)
            {
                if (!FollowRay(unmet) && !rows.Forgive(unmet))
                {
                    return ProgramStatus.RowsConflict;
                }
            }
            else if (rows.WorstMultiplier(pricing.Tolerance) is >= 0 and var row)
            {
                rows.Loosen(row);
            }
            else if (pricing.BestMove(leniency) is not var (variable, way))
            {
                return double.IsFinite(Rows<V>.Largest(Risk) + pricing.Tolerance) ? ProgramStatus.Solved : ProgramStatus.Failed;
            }
            else if (!point.Release(variable, way))
            {
                // A free variable's gain is what rounding left of the last step. The next refines it, as far as H's condition allows.
                leniency = Math.Min(2 * leniency, 1e4);
            }
        }

        return ProgramStatus.Failed;
    }

    // Newton's step, as far as it can go. True if nothing blocked it.
    [MethodImpl(AggressiveOptimization)]
    private bool TakeStep()
    {
        rows.Prepare();
        Row descent = gradient.Slice(0, free.Count);
        for (int slot = 0; slot < descent.Length; slot++)
        {
            descent[slot] = -Risk[free[slot]] - (Share * free.Slope[slot]);
        }

        rows.SubtractNormals(rows.Multipliers, descent);
        Row move = moves.Slice(0, free.Count);
        free.Solve(descent, move);
        rows.Constrain(move, meetBounds: true);

        double fraction = 1;
        int slotBlocking = point.FirstToBlock(move, ref fraction);
        int rowBlocking = rows.FirstToBlock(move, ref fraction);
        rows.Advance(fraction, rowBlocking);
        point.Advance(move, fraction, rowBlocking < 0 ? slotBlocking : -1);
        return slotBlocking < 0 && rowBlocking < 0;
    }

    // Moves the multipliers until a variable is freed or a row let go. False if neither ever happens.
    private bool FollowRay(int unmet)
    {
        rows.WriteRay(unmet, gradient.Slice(0, free.Count), moves.Slice(0, free.Count));
        (int Variable, int Way)? move = pricing.FirstMoveAlong(rows.Ray, X, out double step);
        int row = rows.FirstToLoosen(ref step);
        if (row < 0 && move is null)
        {
            return false;
        }

        Rows<V>.AddScaled(rows.Multipliers, Math.Max(step, 0), rows.Ray, rows.Multipliers);
        if (row >= 0)
        {
            rows.Loosen(row);
        }
        else if (move is var (variable, way))
        {
            point.Release(variable, way);
        }

        return true;
    }
}
