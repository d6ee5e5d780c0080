namespace Semiclassical.Hpc;

/// <summary>Refines the mesh and extrapolates to zero step until the tolerance is met.</summary>
internal sealed unsafe class SweepEvaluator<V> : Evaluator
    where V : unmanaged, ILanes<V>
{
    private const int MostLevels = 16;
    private const int FailuresThatOutlastRefinement = 5;

    private readonly Arena arena = new();
    private readonly SeparableFrame frame;
    private readonly NormalModes modes;
    private readonly SolverOptions options;
    private readonly Extrapolation<V> table;
    private readonly Coefficients start;
    private readonly Matrix vectors;

    // Each level's last path, which starts the next solve if that has the same steps, and after it a copy of the one before.
    private readonly (Arena? Owner, Matrix Storage, int WarmSteps)[] paths = new (Arena?, Matrix, int)[MostLevels];
    private MeshSolver<V> solver;
    private bool warm;

    public SweepEvaluator(SeparableFrame frame, NormalModes modes, SolverOptions options)
    {
        (this.frame, this.modes, this.options) = (frame, modes, options);
        table = new(arena, Expansion.LengthFor(frame.Count));
        start = new Coefficients(arena, 1, frame.Count);
        vectors = arena.Matrix(2, frame.Count);
        solver = new(frame, modes, frame.Count <= 256 ? 24 : 2);
    }

    public override void Reset()
    {
        for (int level = 0; level < MostLevels; level++)
        {
            paths[level].WarmSteps = 0;
        }
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        (Mesh mesh, double pathTolerance) = Plan(timeLeft, point);
        var outcome = new Outcome(SolveStatus.NotConverged, double.PositiveInfinity, Reason: "the horizon holds too many relaxation times for the limits on steps and memory");
        int iterations = 0, steps = 0, failures = 0;
        double lastError = double.PositiveInfinity;
        table.Reset();
        for (int level = 0; level < MostLevels && failures < FailuresThatOutlastRefinement && MeshSolver<V>.Fits(frame, mesh.Steps(level)); level++)
        {
            int count = (int)mesh.Steps(level);
            steps += count;
            Prepare(mesh, level, point);
            SolveStatus status = solver.FindPath(pathTolerance, ref iterations, cancellation);
            if (cancellation.IsCancellationRequested)
            {
                outcome = Outcome.Cancelled;
                break;
            }

            if (status != SolveStatus.Converged || !solver.Expand(options.Order, result))
            {
                outcome = Failure(status);
                failures++;
                paths[level].WarmSteps = 0;
                table.Reset();
                continue;
            }

            paths[level].WarmSteps = count;
            table.Add(count, result.Data);
            double difference = table.Depth > 1 ? Difference(point, result) : double.PositiveInfinity;

            // Two extrapolants can agree by chance, so the estimate may fall only so fast from one mesh to the next.
            // A problem that needs more than four meshes converges slowly, and gets a wider margin.
            double error = level < 4 ? Math.Max(3 * difference, lastError / 200) : Math.Max(5 * difference, lastError / 50);
            lastError = difference;
            if (error <= options.Tolerance)
            {
                WriteGradientRate(point, result);
                return new(SolveStatus.Converged, error, iterations, steps);
            }

            outcome = new(SolveStatus.NotConverged, double.IsNaN(error) ? double.PositiveInfinity : error, Reason: "the finest mesh allowed does not meet the tolerance");
        }

        Reset();
        return outcome with { Iterations = iterations, Steps = steps };
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        (_, double pathTolerance) = Plan(elapsed[^1], point);
        return CharacteristicTrace<V>.Run(frame, modes, elapsed, point, (pathTolerance, options.Tolerance), positions, momenta);
    }

    // The meshes follow the fastest rate at which the path or P relaxes; the path's tolerance, how far its error moves the holdings.
    private (Mesh Mesh, double PathTolerance) Plan(double timeLeft, Point point)
    {
        frame.Evaluate(Matrix.OfRow(point.Position, frame.Count), start, higherDerivatives: true);
        double rate = modes.FastestRate, curvature = 0, holding = 0, inverseScale = 0, k = frame.Investor.K;
        for (int i = 0; i < frame.Count; i++)
        {
            double slope = Math.Max(Math.Abs(start.Sharpe1[0, i]), Math.Abs(modes.LevelSharpe1[i]));
            curvature = Math.Max(curvature, slope * slope * frame.Precision[i, i]);
            holding = Math.Max(holding, Math.Abs(point.Myopic[i] * point.InverseScale[i]));
            inverseScale = Math.Max(inverseScale, point.InverseScale[i]);
        }

        rate = Math.Max(rate, Math.Sqrt(k * curvature));
        double sensitivity = ValueWeight * curvature * timeLeft / (1 + (rate * timeLeft));
        double allowed = Math.Min(1, holding / (inverseScale * sensitivity + 1e-300));
        double rounding = 1e-13 * (1 + Rows<V>.Largest(point.Position, frame.Count));
        return (Mesh.For(timeLeft, rate), Math.Max(0.1 * options.Tolerance * allowed, rounding));
    }

    // S = κ × the reduced value, and the certainty equivalent has k in its place; the larger is held to the tolerance.
    private double ValueWeight => Math.Max(Math.Abs(frame.Investor.Kappa), frame.Investor.K);

    private void Prepare(Mesh mesh, int level, Point point)
    {
        int count = (int)mesh.Steps(level);
        if (solver.MostSteps < count)
        {
            solver = new(frame, modes, MeshSolver<V>.Fits(frame, 3 * count / 2) && frame.Count <= 256 ? 3 * count / 2 : count);
        }

        ref (Arena? Owner, Matrix Storage, int WarmSteps) slot = ref paths[level];
        if (slot.Storage.Rows < 2 * (count + 1))
        {
            var owner = new Arena();
            slot = (owner, owner.Matrix(3 * (count + 1), frame.Count), 0);
        }

        // A finer mesh starts from its own last path, moved as the coarser one has just moved. From cold, both last paths are zero.
        Matrix positions = slot.Storage.Slice(0, count + 1);
        var current = new Span<double>(positions.Data, positions.Rows * positions.Stride);
        warm = slot.WarmSteps == count && (warm || table.Depth == 0);
        if (warm)
        {
            current.CopyTo(new Span<double>(slot.Storage[count + 1], current.Length));
        }
        else
        {
            current.Clear();
        }

        new Span<double>(point.Position, frame.Count).CopyTo(positions.Row(0));
        if (table.Depth > 0)
        {
            int nodes = paths[level - 1].WarmSteps + 1;
            Mesh.AddInterpolated<V>(paths[level - 1].Storage.Slice(0, nodes), 1, positions);
            if (warm)
            {
                Mesh.AddInterpolated<V>(paths[level - 1].Storage.Slice(nodes, nodes), -1, positions);
            }
        }
        else if (!warm)
        {
            MeshSolver<V>.HoldStill(positions);
        }

        solver.Path.Positions = positions;
        mesh.WriteSteps(count, solver.Path.Step);
    }

    private Outcome Failure(SolveStatus pathStatus)
    {
        if (pathStatus == SolveStatus.NotConverged)
        {
            int asset = frame.AssetAtEdge(solver.Path.Positions);
            string reason = asset < 0 ? "no characteristic was found" : "the characteristic runs into the edge of the price's domain";
            return new(SolveStatus.NotConverged, double.PositiveInfinity, Reason: reason, Asset: asset);
        }

        // With γ above 1 utility is bounded, and a failed factorisation marks a saddle rather than an infinite value.
        return frame.Investor.Coupling > 0
            ? new(SolveStatus.Unbounded, double.PositiveInfinity, Reason: Outcome.ConjugatePoint)
            : new(SolveStatus.NotConverged, double.PositiveInfinity, Reason: "the characteristic found is not an optimum");
    }

    // The distance between the last two extrapolants, in the tolerance's own measure.
    private double Difference(Point point, Expansion result)
    {
        double* other = table.RunnerUp, momentum = other + (result.Momentum - result.Data), correction = other + (result.Correction - result.Data);
        double kappa = frame.Investor.Kappa, largest = 0, change = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            // The floor, a Sharpe ratio of 1e-8, keeps the measure finite where every holding is zero.
            largest = Math.Max(largest, (Math.Abs(point.Myopic[i] + (kappa * (result.Momentum[i] + result.Correction[i]))) + 1e-8) * point.InverseScale[i]);
            change = Math.Max(change, (Math.Abs(result.Momentum[i] - momentum[i]) + Math.Abs(result.Correction[i] - correction[i])) * point.InverseScale[i]);
        }

        double value = (Math.Abs(result.S0 - other[0]) + Math.Abs(result.S1 - other[1])) / ((1 / ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1));
        return Math.Max(Math.Abs(kappa) * change / largest, value);
    }

    // −(H_ξ + P H_π) for π, and −(Aᵀg + f) for g, where Σ = 0.
    private void WriteGradientRate(Point point, Expansion result)
    {
        int n = frame.Count;
        double* gradient = vectors[0], velocity = vectors[1], rate = result.GradientRate;
        double ito = options.Order > 0 ? 0.5 : 0;
        Rows<V>.AddScaled(result.Momentum, 1, result.Correction, gradient, n);
        Kernels.RowTimes(gradient, frame.Covariance, velocity);
        for (int i = 0; i < n; i++)
        {
            velocity[i] = (frame.Investor.Coupling * velocity[i]) + start.Drift[0, i] - (ito * point.Slope[i]);
        }

        Kernels.RowTimes(velocity, result.Hessian, rate);
        for (int i = 0; i < n; i++)
        {
            rate[i] = (ito * result.Momentum[i] * start.Slope1[0, i]) - rate[i] - (gradient[i] * start.Drift1[0, i]) - (start.Sharpe1[0, i] * point.Myopic[i]);
        }
    }
}
