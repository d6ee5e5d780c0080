using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Refines the mesh in price coordinates until the tolerance is met, and gives the result in the frame's.
/// The sweep starts from its last paths and borrows from its last fine meshes. Every solve by shooting is cold.
/// </summary>
internal sealed class GeneralEvaluator<V> : Evaluator
    where V : unmanaged, ILanes<V>
{
    /// <summary>The paths' tolerance, as a share of the result's.</summary>
    private const double PathShare = 1e-3;

    private readonly Arena arena = new();
    private readonly GeneralEngine engine;
    private readonly Frame frame;
    private readonly int n;
    private readonly Hamiltonian<V> hamiltonian;
    private readonly PathScheme scheme;
    private readonly PathGuesses<V> paths;
    private readonly PathIntegrals<V> integrals;
    private readonly Refinements<V> table;
    private readonly SignalHedge hedge;
    private readonly HedgeBasis basis;

    /// <summary>The model at the last point, where the frame cannot give it.</summary>
    private readonly PointLocator? locator;

    /// <summary>At this solve, and at those from which the two blocks of the expansion borrow.</summary>
    private readonly LocalDynamics<V> dynamics;
    private readonly LocalDynamics<V> pathReference;
    private readonly LocalDynamics<V> correctionReference;

    /// <summary>The last point in the price coordinates z, and dz/dξ and its inverse there.</summary>
    private readonly Row start;
    private readonly Row stretch;
    private readonly Row volatility;
    private readonly Row momentum;
    private readonly Row velocity;
    private TickProbe<V>? tickProbe;

    /// <summary>The last solve's family of meshes.</summary>
    private Mesh mesh;

    public GeneralEvaluator(GeneralEngine engine, Expansion shape)
    {
        this.engine = engine;
        frame = engine.Frame;
        n = frame.Count;
        bool sweeps = engine.Method == SolveMethod.Sweep;
        hamiltonian = new(arena, frame, engine.Formula);
        scheme = sweeps ? new GeneralSweep<V>(arena, frame, hamiltonian) : new Shooting<V>(arena, frame, hamiltonian);
        paths = new(arena, n, warmStarts: sweeps);
        integrals = new(arena, frame, hamiltonian, scheme);
        table = new(arena, frame, engine.Options.Tolerance, shape, borrows: sweeps);
        locator = frame is PriceFrame ? new PointLocator(engine) : null;
        hedge = locator?.Hedge ?? (frame as LinearFrame)?.Hedge ?? new SignalHedge(arena, n, signals: []);
        basis = new HedgeBasis(arena, frame, hedge);
        dynamics = new(arena, frame);
        pathReference = new(arena, frame);
        correctionReference = new(arena, frame);
        start = arena.Row(n);
        stretch = arena.Row(n);
        volatility = arena.Row(n);
        momentum = arena.Row(n);
        velocity = arena.Row(n);
    }

    public override Matrix? LocalCovariance => locator?.Covariance;

    private LocalMarket Market => hamiltonian.Market;

    private double PathTolerance => PathShare * engine.Options.Tolerance;

    public override Outcome? Complete(Point point)
    {
        if (!Market.Rescale(point.Prices, start))
        {
            return Market.Fault;
        }

        for (int i = 0; i < n; i++)
        {
            if (locator is not null)
            {
                point.InverseScale[i] = 1 / Market.Units[i];
            }

            volatility[i] = point.InverseScale[i] * Market.Units[i];
            stretch[i] = 1 / volatility[i];
        }

        bool isLocated = locator?.Locate(point.Prices, point.InverseScale, point) ?? true;
        return isLocated ? null : Outcome.Failed("the prices lie on the very edge of the model's domain");
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        scheme.Iterations = 0;
        dynamics.Measure(hamiltonian, timeLeft);
        (mesh, Outcome? refusal) = scheme.Plan(timeLeft, dynamics.FastestRate);
        Outcome outcome = refusal ?? Refine(point, result, cancellation);
        if (outcome.Status != SolveStatus.Converged)
        {
            Reset();
            return outcome;
        }

        AdoptReferences(result);
        basis.Leave(result);
        WriteGradientRate(point, result);
        return outcome;
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        var scratch = new Arena();
        var sweep = new GeneralSweep<V>(scratch, frame, hamiltonian);
        PhasePath? path = null;

        (Matrix, Matrix)? Solve(double[] steps)
        {
            path = PhasePath.WithSteps(frame, steps);
            if (path is null)
            {
                return null;
            }

            start.CopyTo(path.Positions[0]);
            path.HoldStill();
            return sweep.Find(path, PathTolerance, default) ? (path.Positions, path.Momenta) : null;
        }

        bool traced = Subdivision<V>.Trace(elapsed, engine.Options.Tolerance, positions, momenta, Solve);
        Market.ToPrices(positions, momenta);
        GC.KeepAlive(path);
        GC.KeepAlive(scratch);
        return traced;
    }

    public override void ToHedge(Row gradient) => hedge.ToHedge(gradient);

    public override TickReach MeasureTickReach(double timeLeft, Point point, Expansion solved)
    {
        tickProbe ??= new TickProbe<V>(engine, hamiltonian, hedge);
        int coarsest = table.CoarsestLevel;
        return timeLeft > 0 ? tickProbe.Measure(mesh, coarsest, paths[coarsest], dynamics, point, solved) : TickReach.AtHorizon;
    }

    public override void Reset()
    {
        paths.Forget();
        table.ForgetReferences();
        tickProbe?.Forget();
    }

    // Leaves the result in the hedge's basis.
    private Outcome Refine(Point point, Expansion result, CancellationToken cancellation)
    {
        table.Begin(mesh, dynamics.ChangeSince(pathReference), dynamics.ChangeSince(correctionReference));
        while (!table.IsFinished && PhasePath.Fits(frame, mesh.Steps(table.Level)))
        {
            int level = table.Level;
            PhasePath path = paths.Prepare(mesh, level, start, Market.Units, dynamics.RelaxationTime, hasCoarser: level > table.CoarsestLevel);
            if (SolveMesh(path, result, cancellation) is { } failure)
            {
                table.Reject(failure);
                Reset();
            }
            else
            {
                paths.Keep(level, Market.Units);
                ToFrame(point, result);
                table.Accept(basis.Enter(point, volatility, result), result);
            }
        }

        return table.Outcome with { Iterations = scheme.Iterations, Steps = table.Steps };
    }

    // Null if the mesh gave a result.
    private Outcome? SolveMesh(PhasePath path, Expansion result, CancellationToken cancellation)
    {
        Market.Fault = null;
        bool found = scheme.Find(path, PathTolerance, cancellation);
        if (cancellation.IsCancellationRequested)
        {
            return Outcome.Cancelled;
        }

        if (found && scheme.Indefinite)
        {
            return Outcome.Indefinite(frame.Investor);
        }

        if (found && integrals.Run(path, engine.Options.Order, result))
        {
            return null;
        }

        // A shot that strays outside the domain says nothing of the true path.
        return scheme is Shooting<V> ? Outcome.Failed("shooting found no characteristic; use the sweep") : Market.Fault ?? Outcome.NoPath;
    }

    private void AdoptReferences(Expansion result)
    {
        (bool Path, bool Corrections) adopted = table.AdoptReferences(result);
        if (adopted.Path)
        {
            pathReference.CopyFrom(dynamics);
        }

        if (adopted.Corrections)
        {
            correctionReference.CopyFrom(dynamics);
        }
    }

    private void ToFrame(Point point, Expansion result)
    {
        for (int i = 0; i < n; i++)
        {
            result.Momentum[i] *= stretch[i];
            result.Correction[i] *= stretch[i];
            for (int j = 0; j < n; j++)
            {
                result.Hessian[i, j] *= stretch[i] * stretch[j];
            }

            result.Hessian[i, i] += point.Slope[i] * result.Momentum[i];
        }
    }

    // −(H_ξ + P H_π) at π + g, with Itô's term in the drift from order 1.
    private void WriteGradientRate(Point point, Expansion result)
    {
        for (int i = 0; i < n; i++)
        {
            momentum[i] = result.Gradient(i) * volatility[i];
        }

        hamiltonian.MoveTo(start, 0);
        hamiltonian.SetMomentum(momentum);
        for (int i = 0; i < n; i++)
        {
            double variance = Market.Covariance[i, i] * volatility[i] * volatility[i];
            double ito = engine.Options.Order > 0 ? -point.Slope[i] * variance / 2 : 0;
            velocity[i] = (hamiltonian.Velocity[i] * volatility[i]) + ito;
        }

        Kernels.RowTimes(velocity, result.Hessian, result.GradientRate);
        for (int i = 0; i < n; i++)
        {
            double force = (stretch[i] * hamiltonian.Gradient[i]) - (point.Slope[i] * momentum[i] * hamiltonian.Velocity[i]);
            result.GradientRate[i] = -force - result.GradientRate[i];
        }
    }
}
