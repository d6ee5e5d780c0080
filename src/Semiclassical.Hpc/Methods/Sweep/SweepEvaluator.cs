using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Refines the mesh and extrapolates to zero step until the tolerance is met. Each mesh is a leg of a <see cref="Relay"/>: its path,
/// its passes over matrices, and its place in the extrapolation. What a mesh gives never depends on the outcome of the one just before,
/// beyond its path, so two threads give the same result as one.
/// </summary>
internal sealed class SweepEvaluator<V, TScheme> : Evaluator, IRelayWork
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    /// <summary>Below this many assets a mesh takes less time than waking a thread does.</summary>
    private const int FewestAssetsToShare = 64;

    private readonly Arena arena = new();
    private readonly SweepForm form;
    private readonly SeparableFrame frame;
    private readonly SolverOptions options;
    private readonly StartingPoint<V> start;
    private readonly WarmPaths<V> paths;
    private readonly PrecisionRule precision;
    private readonly Refinements<V> table;
    private readonly ReferenceState pathReference;
    private readonly ReferenceState correctionReference;
    private readonly MeshRun<V, TScheme>[] runs;
    private readonly Relay relay;

    // Where S1 is refined, so that the solve's own result stays as it was. Null where S1 never waits to be read.
    private readonly Expansion? forValue;
    private readonly bool valueMayWait;

    // Whether the passes over matrices run in single precision. Each solve's first mesh decides it, for the later ones and the next first.
    private volatile bool isSingle = true;

    // The solve in hand.
    private Mesh mesh;
    private Expansion result = null!;
    private CancellationToken cancellation;
    private int iterations;

    // The meshes of the last solve whose paths the next one starts from.
    private int meshesToKeep;
    private bool isValueRead;

    public SweepEvaluator(SweepForm form, SolverOptions options, Expansion shape)
    {
        this.form = form;
        frame = form.Frame;
        this.options = options;
        start = new(arena, form, options);
        paths = new(frame.Count);
        precision = new(form, options);
        table = new(arena, frame, options.Tolerance, shape, borrows: true);
        pathReference = new(arena, frame);
        correctionReference = new(arena, frame);
        relay = new(this);

        // Order 2 and an accuracy build on S1.
        valueMayWait = TScheme.SamplesMidpoints && options is { Order: < 2, Accuracy: null } && !form.IsForValue;
        forValue = valueMayWait && form is DenseForm ? new(arena, frame.Count) : null;

        int threads = options.Threads > 1 && frame.Count >= FewestAssetsToShare ? 2 : 1;
        runs = [.. Enumerable.Range(0, threads).Select(_ => new MeshRun<V, TScheme>(form, precision.IsAvailable))];
    }

    public override bool ValueWaits => forValue is not null && !table.HasValue;

    private Wanted Wanted => options.Order == 0 ? Wanted.Hessian : table.Judged == Judged.Value ? Wanted.Value : Wanted.Gradient;

    public override void Reset()
    {
        table.ForgetReferences();
        isValueRead = false;
        paths.Forget();
        meshesToKeep = 0;
        start.Forget();
        isSingle = true;
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        paths.Keep(meshesToKeep);
        start.MoveTo(timeLeft, point);
        mesh = TScheme.Meshes(timeLeft, start.FastestRate, options.Tolerance, frame.Investor.K, valueMayWait && !isValueRead ? frame.Count : 0);
        this.result = result;
        this.cancellation = cancellation;
        isSingle &= precision.Suits(mesh);
        iterations = 0;
        int steps = 0;
        do
        {
            table.Begin(mesh, pathReference.Drift(point, mesh), correctionReference.Drift(point, mesh));
            relay.Run(shared: runs.Length > 1);
            steps += table.Steps;
        }
        while (table.Outcome.Status == SolveStatus.Converged && start.Tighten(result));

        if (table.Outcome.Status == SolveStatus.Converged)
        {
            KeepForNextSolve(point);
            result.Factored?.Extrapolate(table.CorrectionMeshes, result.FactoredDiagonal);
            start.WriteGradientRate(result);
        }
        else
        {
            Reset();
        }

        return table.Outcome with { Iterations = iterations, Steps = steps };
    }

    /// <summary>A caller who reads the value once is likely to again, so later solves refine it as they go, until the next reset.</summary>
    public override bool RefineValue(Expansion solved)
    {
        if (!ValueWaits)
        {
            return true;
        }

        (result, cancellation) = (forValue!, default);
        table.ResumeForValue();
        relay.Run(shared: runs.Length > 1, firstLeg: table.Level);
        isValueRead = true;
        solved.S1 = result.S1;
        return table.Outcome.Status == SolveStatus.Converged;
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        start.MoveTo(elapsed[^1], point);
        var tracer = new PathTracer<V>(form, point, start.PathTolerance);
        bool traced = Subdivision<V>.Trace(elapsed, options.Tolerance, positions, momenta, tracer.Solve);
        GC.KeepAlive(tracer);
        frame.ToPrices(positions, momenta);
        return traced;
    }

    void IRelayWork.Start(int leg)
    {
        if (!Reserve(leg))
        {
            return;
        }

        MeshRun<V, TScheme> run = RunOf(leg);
        run.FindPath(mesh, paths.Start(leg, (int)mesh.Steps(leg), start.Point.Position), start.PathTolerance, cancellation);
        if (run.PathStatus == SolveStatus.Converged)
        {
            paths.MarkFound(leg);
        }
    }

    // The precision, and whether the corrections have settled, may be out of date here. So Finish asks again.
    void IRelayWork.Run(int leg)
    {
        if (Exists(leg) && table.NeedsCorrections)
        {
            RunOf(leg).Correct(Wanted, isSingle, relay);
        }
    }

    bool IRelayWork.Finish(int leg)
    {
        if (!Exists(leg))
        {
            return false;
        }

        MeshRun<V, TScheme> run = RunOf(leg);
        iterations += run.Iterations;
        if (cancellation.IsCancellationRequested)
        {
            table.Reject(Outcome.Cancelled);
            return false;
        }

        if (leg == 0 && precision.Suits(mesh) && run.Correct(Wanted, isSingle, relay))
        {
            run.Write(result, withCorrections: true);
            precision.Calibrate(result, new ErrorNorm(frame, start.Point, result), mesh.TimeLeft);
            isSingle = precision.Allows(run.LongestStep * start.FastestRate);
        }

        bool withCorrections = table.NeedsCorrections;
        if (run.PathStatus != SolveStatus.Converged || (withCorrections && !run.Correct(Wanted, isSingle, relay)))
        {
            table.Reject(run.Failure());
            isSingle = false;
            return !table.IsFinished;
        }

        run.Write(result, withCorrections);
        double rounding = withCorrections && run.IsSingle ? precision.Rounding(run.LongestStep * start.FastestRate) : 0;
        table.Accept(start.Point, result, withCorrections, rounding);
        return !table.IsFinished;
    }

    private MeshRun<V, TScheme> RunOf(int level) => runs[level & (runs.Length - 1)];

    // A rate that has overflowed leaves a mesh no steps.
    private bool Exists(int level) => level < Mesh.Levels && mesh.Steps(level) > 0 && form.Fits(mesh.Steps(level));

    // False if the mesh is past the limits.
    private bool Reserve(int level)
    {
        if (!Exists(level))
        {
            return false;
        }

        RunOf(level).Reserve((int)mesh.Steps(level));
        paths.Reserve(level, (int)mesh.Steps(level));
        return true;
    }

    private void KeepForNextSolve(Point point)
    {
        meshesToKeep = table.Level;
        (bool Path, bool Corrections) adopted = table.AdoptReferences(result);
        if (adopted.Path)
        {
            pathReference.Set(point, mesh);
        }

        if (adopted.Corrections)
        {
            correctionReference.Set(point, mesh);
        }

        // A second thread may or may not have started the next mesh. Its room is made now, so that warming up does not depend on which.
        if (runs.Length > 1)
        {
            Reserve(table.Level);
        }
    }
}
