namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Newton's method on the dual, whose unknowns are a price for each factor's risk and a multiplier for each limit. Given those,
/// every variable has a closed form. A step costs n f² with f factors.
/// </summary>
/// <remarks>Verified against the optimality conditions and the active set, on random and degenerate programs, and against ECOS.</remarks>
internal sealed class DualSolver<V> : ProgramSolver
    where V : unmanaged, ILanes<V>
{
    private const int MostIterations = 400;

    /// <summary>The factors' exposures and the limits are met to this share of their terms' sizes, or as nearly as rounding allows.</summary>
    private const double Tolerance = 1e-13;
    private const double Epsilon = 5e-16;

    /// <summary>The multiple of the tolerance that is accepted once Newton's whole step fails, or makes no more progress.</summary>
    private const double LastResort = 100;
    private const int IdleIterations = 4;

    /// <summary>Where a variable has little variance of its own the tolerance is wide, so the rows must then be this near as well.</summary>
    private const double NearRowError = 1e-8;

    /// <summary>No result is called solved with a limit further off than this share of its terms, whatever the rounding.</summary>
    private const double Coarsest = 1e-7;
    private const int StalledIterations = 40;

    /// <summary>Newton's matrix is kept, also from the last solve, within this many tolerances and while the error falls this fast.</summary>
    private const double NearlySolved = 1e10;
    private const double FastProgress = 0.03;

    // The damping is a share of the curvature that one moving variable gives a multiplier.
    private const double FirstDamping = 1e-4;
    private const double LeastDamping = 1e-13;
    private const double DampingFall = 30;

    /// <summary>
    /// Where few variables move the dual is nearly piecewise linear, and rough searches would zigzag between its ridges.
    /// So once this many steps have been cut short or stretched, the searches are fine ones.
    /// </summary>
    private const int RoughSearches = 4;

    /// <summary>Charges that were this many times their final size leave too much rounding behind.</summary>
    private const double LargestDetour = 100;

    private readonly ConvexProgram program;
    private readonly SplitHessian hessian;
    private readonly DualLimits limits;
    private readonly DualPoint<V> point;
    private readonly DualCurvature<V> curvature;
    private readonly Row exposures;
    private readonly Row priceGradient;
    private readonly Row values;
    private readonly Row predicted;
    private readonly Row tolerances;
    private bool warm;
    private bool hasMatrix;

    /// <param name="arena">Holds what it needs.</param>
    /// <param name="program">The program that it solves.</param>
    /// <param name="inverse">Needed only where H is dense.</param>
    public DualSolver(Arena arena, ConvexProgram program, HessianInverse? inverse = null)
    {
        this.program = program;
        hessian = new(arena, program, inverse);
        limits = new(arena, program);
        point = new(arena, program, hessian, limits);
        curvature = new(arena, program, hessian, limits);
        exposures = arena.Row(hessian.Rank);
        priceGradient = arena.Row(hessian.Rank);
        values = arena.Row(limits.Count);
        predicted = arena.Row(limits.Count);
        tolerances = arena.Row(limits.Count);
        Risk = arena.Row(program.Count);
        Multipliers = arena.Row(program.RowCount);
    }

    public override Row X => point.Responses.X;

    public override Row Risk { get; }

    public override Row Multipliers { get; }

    public override void Reset() => warm = false;

    public override ProgramStatus Solve()
    {
        Iterations = 0;
        hasMatrix &= !hessian.Update();
        limits.Update<V>();
        ProgramStatus status = Conclude((warm && Maximise()) || MaximiseFromCold());
        warm = status == ProgramStatus.Solved;
        if (status != ProgramStatus.RowsConflict || point.Aversion == 1)
        {
            return status;
        }

        // The variance's penalty may be all that keeps the rows from being met.
        limits.LiftVariance();
        status = Conclude(MaximiseFromCold());
        return status == ProgramStatus.Solved ? ProgramStatus.VarianceConflicts : status;
    }

    /// <summary>
    /// After a conflict, finds the best point within the bounds and the distance of those that come nearest to meeting the rows,
    /// and then the variance. False if that fails.
    /// </summary>
    public bool Approach()
    {
        limits.Update<V>();
        limits.WidenRows(values, tolerances);
        return Conclude(MaximiseFromCold()) != ProgramStatus.Failed;
    }

    private bool MaximiseFromCold()
    {
        point.Clear();
        hasMatrix = false;
        return Maximise();
    }

    private bool Maximise()
    {
        Probe here = point.Resume();
        double damping = FirstDamping;
        double lastError = double.PositiveInfinity;
        double leastError = double.PositiveInfinity;
        double largestCharge = 0;
        for (int iteration = 0, idle = 0, searches = 0; iteration < MostIterations; iteration++)
        {
            double error = MeasureError();
            double charge = Rows<V>.Largest(point.Responses.Charges);
            largestCharge = Math.Max(largestCharge, charge);
            idle = error < leastError / 2 ? 0 : idle + 1;
            leastError = Math.Min(leastError, error);
            bool isNearEnd = error <= 1 || (error <= LastResort && RowError() <= NearRowError * point.Sums.Size);
            bool hasStalled = (isNearEnd && idle >= IdleIterations) || (error <= Coarsest / Tolerance && idle >= StalledIterations);
            if (error <= 1 || hasStalled)
            {
                if (largestCharge <= LargestDetour * (charge + (program.Share * Rows<V>.Largest(program.Pull))) || largestCharge == charge)
                {
                    return true;
                }

                here = point.Resume();
                largestCharge = 0;
                continue;
            }

            bool keepsMatrix = hasMatrix && error <= Math.Min(FastProgress * lastError, NearlySolved);
            hasMatrix = keepsMatrix || curvature.Build(point.Responses, point.Prices, point.Aversion);
            if (!hasMatrix || !double.IsFinite(error))
            {
                return false;
            }

            Iterations++;
            double slope = WriteStep(damping);
            if (isNearEnd)
            {
                // So near the end, a search would only chase rounding.
                idle = LineSearch<V>.TryWholeStep(point, slope, ref here) || keepsMatrix ? idle : IdleIterations;
                lastError = 0;
                continue;
            }

            double fraction = LineSearch<V>.Run(point, slope, isFine: searches >= RoughSearches, ref here);
            lastError = fraction == 1 ? error : 0;
            searches += fraction == 1 ? 0 : 1;
            damping = Math.Max(damping / DampingFall, LeastDamping);
        }

        return false;
    }

    // The largest entry of the dual's gradient, in tolerances.
    private double MeasureError()
    {
        point.Measure(exposures, values);
        Rows<V>.AddScaled(exposures, -1 / point.Aversion, point.Prices, priceGradient);

        double forces = limits.Extent;
        for (int limit = 0; limit < limits.Variance; limit++)
        {
            forces += Math.Abs(point.Multipliers[limit]) * limits.Reach[limit];
        }

        double inRisk = (Tolerance * point.Sums.Size) + (Epsilon * (point.Sums.Sensitivity + (forces / point.Aversion))) + 1e-300;
        double error = Rows<V>.Largest(priceGradient) / inRisk;
        for (int limit = 0; limit < limits.Count; limit++)
        {
            double reach = limit == limits.Variance ? Math.Sqrt(2 * values[limit]) : limits.Reach[limit];
            tolerances[limit] = (inRisk * reach) + 1e-300;
            error = Math.Max(error, Math.Abs(limits.Gradient(limit, point.Multipliers[limit], values[limit])) / tolerances[limit]);
        }

        return error;
    }

    // Writes Newton's step, and returns the dual's slope along it.
    private double WriteStep(double damping)
    {
        MultiplierStep step = point.MultiplierStep;
        for (int limit = 0; limit < limits.Count; limit++)
        {
            step.Damping[limit] = damping * limits.Reach[limit] * limits.Reach[limit] / point.Aversion;
        }

        priceGradient.CopyTo(point.PriceStep);
        values.CopyTo(predicted);
        curvature.Eliminate(point.PriceStep, predicted);
        step.Find(curvature.Reduced, point.Multipliers, predicted, tolerances);
        curvature.Substitute(step.Step, point.PriceStep);

        double slope = Rows<V>.Dot(priceGradient, point.PriceStep);
        for (int limit = 0; limit < limits.Count; limit++)
        {
            double side = point.Multipliers[limit] != 0 ? point.Multipliers[limit] : step.Next[limit];
            slope += side == 0 ? 0 : step.Step[limit] * (values[limit] - limits.Bound(limit, side));
        }

        return slope;
    }

    private ProgramStatus Conclude(bool converged)
    {
        if (!converged)
        {
            return ProgramStatus.Failed;
        }

        if (RowError() > LastResort * Tolerance * point.Sums.Size)
        {
            Polish();
        }

        bool rowsAreMet = true;
        for (int row = 0; row < program.RowCount; row++)
        {
            Multipliers[row] = point.Multipliers[row] / point.Aversion;
            rowsAreMet &= IsMet(row);
        }

        Kernels.RowTimes(exposures, hessian.ByFactor, Risk);
        for (int i = 0; i < X.Length; i += V.Count)
        {
            Risk.Store(i, V.MultiplyAdd(hessian.Own.Load<V>(i), X.Load<V>(i) - program.Centre.Load<V>(i), Risk.Load<V>(i)));
        }

        Share = program.Share / point.Aversion;
        DistanceMultiplier = point.Multipliers[limits.Distance] / point.Aversion;
        if (!rowsAreMet)
        {
            return ProgramStatus.RowsConflict;
        }

        return IsMet(limits.Variance) ? ProgramStatus.Solved : ProgramStatus.VarianceConflicts;
    }

    // A variable with little variance of its own magnifies the rounding of its charge. One more step, taken in x itself, removes that.
    private void Polish()
    {
        hasMatrix = curvature.Build(point.Responses, point.Prices, point.Aversion);
        if (!hasMatrix)
        {
            return;
        }

        WriteStep(FirstDamping);
        point.BeginStep();
        Row step = point.MultiplierStep.Step;
        point.Responses.X.CopyTo(Risk);
        double before = RowError();
        point.Responses.Shift(step[ConvexProgram.AbsoluteRow], step[limits.Distance], step[limits.Variance]);
        if (!(RowError() <= before))
        {
            Risk.CopyTo(X);
        }

        point.Measure(exposures, values);
        values[ConvexProgram.AbsoluteRow] = program.RowValue<V>(ConvexProgram.AbsoluteRow, X);
    }

    // How far the rows and the distance are from where their multipliers put them.
    private double RowError()
    {
        double error = 0;
        for (int limit = 0; limit <= limits.Distance; limit++)
        {
            double value = limit == limits.Distance ? program.Distance<V>(X) : program.RowValue<V>(limit, X);
            error += Math.Abs(limits.Gradient(limit, point.Multipliers[limit], value)) / limits.Reach[limit];
        }

        return error;
    }

    private bool IsMet(int limit)
    {
        bool isAtCeiling = Math.Abs(point.Multipliers[limit]) >= limits.Ceiling[limit];
        double coarsest = Coarsest * limits.Reach[limit] * point.Sums.Size;
        double ofTerms = isAtCeiling ? Math.Min(tolerances[limit], coarsest) : coarsest;

        // Where the solution is zero its terms are only rounding, so the forces on it give the scale.
        double ofForces = ((isAtCeiling ? LastResort * Tolerance : NearRowError) * limits.Extent) + (Epsilon * limits.Force);
        return Math.Abs(limits.Excess(limit, values[limit])) <= ofTerms + (limits.Reach[limit] * ofForces);
    }
}
