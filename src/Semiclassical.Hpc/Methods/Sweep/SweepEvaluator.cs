using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>Refines the mesh and extrapolates to zero step until the tolerance is met.</summary>
internal sealed class SweepEvaluator<V> : Evaluator
    where V : unmanaged, ILanes<V>
{
    private readonly Arena arena = new();
    private readonly SeparableFrame frame;
    private readonly NormalModes modes;
    private readonly SolverOptions options;
    private readonly Refinements<V> table;
    private readonly ReferenceState pathReference, correctionReference;
    private readonly Coefficients start;
    private readonly Matrix vectors;

    // Each level's last path, which starts the next solve if that has the same steps, and after it a copy of the one before.
    private readonly (Arena? Owner, Matrix Storage, int WarmSteps)[] paths = new (Arena?, Matrix, int)[Mesh.Levels];
    private MeshSolver<V> solver;
    private bool warm;

    public SweepEvaluator(SeparableFrame frame, NormalModes modes, SolverOptions options)
    {
        (this.frame, this.modes, this.options) = (frame, modes, options);
        table = new(arena, frame, options.Tolerance, borrows: true);
        (pathReference, correctionReference) = (new(arena, frame), new(arena, frame));
        start = new Coefficients(arena, 1, frame.Count);
        vectors = arena.Matrix(2, frame.Count);
        solver = new(frame, modes, frame.Count <= 256 ? 24 : 2);
    }

    public override void Reset()
    {
        table.ForgetReferences();
        for (int level = 0; level < Mesh.Levels; level++)
        {
            paths[level].WarmSteps = 0;
        }
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        (Mesh mesh, double pathTolerance) = Plan(timeLeft, point);
        Outcome outcome = Outcome.TooStiff;
        int iterations = 0, steps = 0, failures = 0;
        (double pathDrift, double correctionDrift) = (pathReference.Drift(point, mesh), correctionReference.Drift(point, mesh));
        table.Restart();
        for (int level = 0; level < Mesh.Levels && failures < Mesh.FailuresThatOutlastRefinement && MeshSolver<V>.Fits(frame, mesh.Steps(level)); level++)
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

            if (status != SolveStatus.Converged || !(table.Corrections.IsSettled || solver.WriteCorrections(options.Order, result)))
            {
                outcome = Failure(status);
                failures++;
                paths[level].WarmSteps = 0;
                table.ForgetReferences();
                table.Restart();
                continue;
            }

            paths[level].WarmSteps = count;
            solver.WritePath(result);
            outcome = table.Add(mesh, level, point, result, withCorrections: !table.Corrections.IsSettled, pathDrift, correctionDrift);
            if (outcome.Status == SolveStatus.Converged)
            {
                AdoptReferences(point, mesh, result);
                WriteGradientRate(point, result);
                return outcome with { Iterations = iterations, Steps = steps };
            }
        }

        Reset();
        return outcome with { Iterations = iterations, Steps = steps };
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        (_, double pathTolerance) = Plan(elapsed[^1], point);
        MeshSolver<V>? tracer = null;
        var scratch = new Arena();
        bool traced = Subdivision<V>.Trace(elapsed, options.Tolerance, positions, momenta, steps =>
        {
            if (!MeshSolver<V>.Fits(frame, steps.Length))
            {
                return null;
            }

            int iterations = 0;
            tracer = new MeshSolver<V>(frame, modes, steps.Length);
            Matrix path = tracer.Path.Positions = scratch.Matrix(steps.Length + 1, frame.Count);
            point.Position.CopyTo(path[0]);
            path.RepeatFirstRow();
            steps.CopyTo(tracer.Path.StepLengths);
            return tracer.FindPath(pathTolerance, ref iterations, default) == SolveStatus.Converged ? (path, tracer.Path.Momenta) : null;
        });
        GC.KeepAlive(tracer);
        frame.ToPrices(positions, momenta);
        return traced;
    }

    // The meshes follow the fastest rate at which the path or P relaxes; the path's tolerance, how far its error moves the holdings.
    private (Mesh Mesh, double PathTolerance) Plan(double timeLeft, Point point)
    {
        frame.Evaluate(point.Position.AsMatrix, start, higherDerivatives: true);
        double rate = modes.FastestRate, curvature = 0, holding = 0, inverseScale = 0, k = frame.Investor.K;
        for (int i = 0; i < frame.Count; i++)
        {
            double slope = Math.Max(Math.Abs(start.Sharpe1[0, i]), Math.Abs(modes.LevelSharpe1[i]));
            curvature = Math.Max(curvature, slope * slope * frame.Precision[i, i]);
            holding = Math.Max(holding, Math.Abs(point.Myopic[i] * point.InverseScale[i]));
            inverseScale = Math.Max(inverseScale, point.InverseScale[i]);
        }

        rate = Math.Max(rate, Math.Sqrt(k * curvature));
        double sensitivity = frame.Investor.ValueWeight * curvature * timeLeft / (1 + (rate * timeLeft));
        double allowed = Math.Min(1, holding / (inverseScale * sensitivity + 1e-300));
        double rounding = 1e-13 * (1 + Rows<V>.Largest(point.Position));
        return (Mesh.For(timeLeft, rate), Math.Max(0.1 * options.Tolerance * allowed, rounding));
    }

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
        Row current = positions.Flat;
        warm = slot.WarmSteps == count && (warm || table.Path.Depth == 0);
        if (warm)
        {
            current.CopyTo(slot.Storage.Slice(count + 1, count + 1).Flat);
        }
        else
        {
            current.Clear();
        }

        point.Position.CopyTo(positions[0]);
        if (table.Path.Depth > 0)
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
            positions.RepeatFirstRow();
        }

        solver.Path.Positions = positions;
        mesh.WriteSteps(count, solver.Path.StepLengths);
    }

    private void AdoptReferences(Point point, in Mesh mesh, Expansion result)
    {
        if (table.Path.AdoptReference(result.PathBlock))
        {
            pathReference.Set(point, mesh);
        }

        if (table.Corrections.AdoptReference(result.CorrectionBlock))
        {
            correctionReference.Set(point, mesh);
        }
    }

    private Outcome Failure(SolveStatus pathStatus)
    {
        if (pathStatus != SolveStatus.NotConverged)
        {
            return Outcome.Indefinite(frame.Investor);
        }

        (int node, int asset) = frame.Edge(solver.Path.Positions);
        return asset < 0 ? Outcome.NoPath
            : Outcome.Failed("the characteristic runs into the edge of the price's domain", asset) with { Price = frame.Price(asset, solver.Path.Positions[node, asset]) };
    }

    // −(H_ξ + P H_π) for π, and −(Aᵀg + f) for g, where Σ = 0.
    private void WriteGradientRate(Point point, Expansion result)
    {
        int n = frame.Count;
        Row gradient = vectors[0], velocity = vectors[1], rate = result.GradientRate;
        double ito = options.Order > 0 ? 0.5 : 0;
        Rows<V>.AddScaled(result.Momentum, 1, result.Correction, gradient);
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
