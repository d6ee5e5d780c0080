using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>Refines the mesh in price coordinates until the tolerance is met, and gives the result in the frame's. Every solve is cold.</summary>
internal sealed class GeneralEvaluator<V> : Evaluator
    where V : unmanaged, ILanes<V>
{
    private readonly Arena arena = new();
    private readonly Frame frame;
    private readonly SolverOptions options;
    private readonly Hamiltonian<V> hamiltonian;
    private readonly PathScheme scheme;
    private readonly PathIntegrals<V> integrals;
    private readonly Refinements<V> table;
    private readonly PhasePath?[] paths = new PhasePath?[Mesh.Levels];
    private readonly Matrix vectors, covariance;
    private readonly int n;

    public GeneralEvaluator(GeneralEngine engine)
    {
        (frame, options, n) = (engine.Frame, engine.Options, engine.Frame.Count);
        hamiltonian = new(arena, frame, engine.Formula);
        scheme = engine.Method == SolveMethod.Shooting ? new Shooting<V>(arena, frame, hamiltonian) : new GeneralSweep<V>(arena, frame, hamiltonian);
        integrals = new(arena, frame, hamiltonian, scheme);
        table = new(arena, frame, options.Tolerance);
        (vectors, covariance) = (arena.Matrix(5, n), arena.Matrix(n, n));
    }

    public override Matrix? LocalCovariance => frame is PriceFrame ? covariance : null;

    private Row Start => vectors[0];

    private double PathTolerance => 1e-3 * options.Tolerance;

    public override Outcome? Complete(Point point)
    {
        if (!hamiltonian.Rescale(point.Prices, Start))
        {
            return hamiltonian.Fault;
        }

        if (frame is PriceFrame)
        {
            hamiltonian.Covariance.CopyTo(covariance);
            for (int i = 0; i < n; i++)
            {
                (point.InverseScale[i], point.Myopic[i]) = (1 / hamiltonian.Unit(i), hamiltonian.Myopic[i]);
            }
        }

        return null;
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        (Mesh mesh, Outcome? refusal) = scheme.Plan(timeLeft, FastestRate());
        Outcome outcome = refusal ?? Outcome.TooStiff;
        int steps = scheme.Iterations = 0, failures = 0;
        table.Restart();
        for (int level = 0; refusal is null && level < Mesh.Levels && failures < Mesh.FailuresThatOutlastRefinement && PhasePath.Fits(frame, mesh.Steps(level)); level++)
        {
            PhasePath path = Prepare(mesh, level);
            steps += path.Steps;
            hamiltonian.Fault = null;
            bool found = scheme.Find(path, PathTolerance, cancellation);
            if (cancellation.IsCancellationRequested)
            {
                return Outcome.Cancelled;
            }

            if (!found || scheme.Indefinite || !integrals.Run(path, options.Order, result))
            {
                // A shot that strays outside the domain says nothing of the true path.
                outcome = found && scheme.Indefinite ? Outcome.Indefinite(frame.Investor) : scheme is Shooting<V> ? Outcome.Failed("shooting found no characteristic; use the sweep") : hamiltonian.Fault ?? Outcome.NoPath;
                failures++;
                table.Restart();
                continue;
            }

            ToFrame(point, result);
            outcome = table.Add(mesh, level, point, result);
            if (outcome.Status == SolveStatus.Converged)
            {
                WriteGradientRate(point, result);
                break;
            }
        }

        return outcome with { Iterations = scheme.Iterations, Steps = steps };
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        var scratch = new Arena();
        var sweep = new GeneralSweep<V>(scratch, frame, hamiltonian);
        PhasePath? path = null;
        bool traced = Subdivision<V>.Trace(elapsed, options.Tolerance, positions, momenta, steps =>
        {
            path = PhasePath.WithSteps(frame, steps);
            if (path is not null)
            {
                vectors[0].CopyTo(path.Positions[0]);
                path.HoldStill();
            }

            return path is not null && sweep.Find(path, PathTolerance, default) ? (path.Positions, path.Momenta) : null;
        });
        hamiltonian.ToPrices(positions, momenta);
        GC.KeepAlive(path);
        GC.KeepAlive(scratch);
        return traced;
    }

    public override void WriteDriftSlopes(Frame frame, Point point, Matrix sharpeSlope, Matrix scaleSlope)
    {
        if (frame is not PriceFrame)
        {
            frame.WriteDriftSlopes(point, sharpeSlope, scaleSlope);
            return;
        }

        hamiltonian.Evaluate(Start, 0);
        hamiltonian.WriteExcessSlope(sharpeSlope);
        scaleSlope.Clear();
    }

    // The mean growth of a vector under the variational matrix at today's prices, which approaches its largest eigenvalue.
    private double FastestRate()
    {
        const int Passes = 12;
        Row x = vectors[1], p = vectors[2], nextX = vectors[3], nextP = vectors[4];
        vectors.Slice(1, 2).Clear();
        hamiltonian.SetMomentum(p);
        hamiltonian.Linearise();
        for (int i = 0; i < n; i++)
        {
            x[i] = Math.Sin(1 + (i * i));
        }

        double logGrowth = 0;
        for (int pass = -Passes; pass < Passes; pass++)
        {
            Kernels.RowTimes(p, hamiltonian.Covariance, nextX);
            Kernels.RowTimes(p, hamiltonian.Jacobian, nextP);
            for (int i = 0; i < n; i++)
            {
                nextX[i] = (frame.Investor.Coupling * nextX[i]) + Rows<V>.Dot(hamiltonian.Jacobian[i], x);
                nextP[i] = -nextP[i] - Rows<V>.Dot(hamiltonian.Curvature[i], x);
            }

            double size = vectors.Slice(3, 2).Largest() + 1e-200;
            vectors.Slice(3, 2).CopyTo(vectors.Slice(1, 2));
            vectors.Slice(1, 2).Scale(1 / size);
            logGrowth += pass < 0 ? 0 : Math.Log(size) / Passes;
        }

        return double.IsFinite(logGrowth) ? Math.Exp(logGrowth) : 0;
    }

    private PhasePath Prepare(Mesh mesh, int level)
    {
        int count = (int)mesh.Steps(level);
        PhasePath path = paths[level] is { } kept && kept.MostSteps >= count ? kept : paths[level] = new PhasePath(n, count);
        path.Steps = count;
        mesh.WriteSteps(count, path.Step);
        path.Stretch(1);
        path.Unknowns.Clear();
        vectors[0].CopyTo(path.Positions[0]);
        if (table.Path.Depth == 0)
        {
            path.HoldStill();
            return path;
        }

        PhasePath coarse = paths[level - 1]!;
        path.Momenta.Clear();
        coarse.Momenta[0].CopyTo(path.Momenta[0]);
        Mesh.AddInterpolated<V>(coarse.Positions, 1, path.Positions);
        Mesh.AddInterpolated<V>(coarse.Momenta, 1, path.Momenta);
        Matrix half = path.HalfMomenta.Slice(0, count);
        half.Set(path.Momenta, 1, path.Momenta.Slice(1, count));
        half.Scale(0.5);
        return path;
    }

    // dz/dξ.
    private double Stretch(Point point, int asset) => 1 / (point.InverseScale[asset] * hamiltonian.Unit(asset));

    private void ToFrame(Point point, Expansion result)
    {
        for (int i = 0; i < n; i++)
        {
            result.Momentum[i] *= Stretch(point, i);
            result.Correction[i] *= Stretch(point, i);
            for (int j = 0; j < n; j++)
            {
                result.Hessian[i, j] *= Stretch(point, i) * Stretch(point, j);
            }

            result.Hessian[i, i] += point.Slope[i] * result.Momentum[i];
        }
    }

    // −(H_ξ + P H_π) at π + g, with Itô's term in the drift from order 1.
    private void WriteGradientRate(Point point, Expansion result)
    {
        Row momentum = vectors[1], velocity = vectors[2];
        for (int i = 0; i < n; i++)
        {
            momentum[i] = (result.Momentum[i] + result.Correction[i]) / Stretch(point, i);
        }

        hamiltonian.MoveTo(Start, 0);
        hamiltonian.SetMomentum(momentum);
        for (int i = 0; i < n; i++)
        {
            double ito = options.Order > 0 ? point.Slope[i] / 2 : 0;
            velocity[i] = (hamiltonian.Velocity[i] / Stretch(point, i)) - (ito * hamiltonian.Covariance[i, i] / Math.Pow(Stretch(point, i), 2));
        }

        Kernels.RowTimes(velocity, result.Hessian, result.GradientRate);
        for (int i = 0; i < n; i++)
        {
            result.GradientRate[i] = (point.Slope[i] * momentum[i] * hamiltonian.Velocity[i]) - (Stretch(point, i) * hamiltonian.Gradient[i]) - result.GradientRate[i];
        }
    }
}
