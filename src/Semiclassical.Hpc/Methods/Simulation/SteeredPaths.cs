using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Simulates dξ = (b + m C u) ds + dM with b = kθ + financing, one path in each lane.
/// Along it R = ∫ ½ θᵀC⁻¹θ − (m/2) uᵀC u ds − ∫ u·dM.
/// By Strang's splitting, each node of the mesh follows the drift b and collects the potential, and the steered noise leads to the
/// next node. The weight e^(mR) is exact for that chain, so the bias is of second order in the step whatever the control.
/// A backward pass differentiates R in the start.
/// </summary>
internal sealed class SteeredPaths<V>
    where V : unmanaged, ILanes<V>
{
    private readonly SimulationPlan plan;
    private readonly Frame frame;
    private readonly PathNoise<V> noise;
    private readonly PathResults results;
    private readonly Node[] nodes;
    private readonly Matrix position;
    private readonly Matrix shock;
    private readonly Matrix first;
    private readonly Matrix second;
    private readonly Matrix third;

    // The frame marks paths past any edge here, but the results need them by asset.
    private readonly Row anyEdge;
    private readonly int length;

    public SteeredPaths(Arena arena, SimulationPlan plan, PathNoise<V> noise)
    {
        int n = plan.Frame.Count;
        this.plan = plan;
        this.noise = noise;
        frame = plan.Frame;
        length = n * Bundle.Paths;
        results = new PathResults(arena, n);
        nodes = [.. Enumerable.Range(0, plan.Steps + 1).Select(_ => new Node(arena, n))];
        position = arena.Matrix(n, Bundle.Paths);
        shock = arena.Matrix(n, Bundle.Paths);
        first = arena.Matrix(n, Bundle.Paths);
        second = arena.Matrix(n, Bundle.Paths);
        third = arena.Matrix(n, Bundle.Paths);
        anyEdge = arena.Row(Bundle.Paths);
    }

    /// <summary>Runs the noise last drawn on a mesh. The results last until the next run.</summary>
    public PathResults Run(Steering mesh)
    {
        Start(mesh);
        for (int step = 0; step < mesh.Steps; step++)
        {
            Drift(nodes[step], Duration(mesh, step));
            Diffuse(mesh, step);
        }

        Drift(nodes[mesh.Steps], mesh.Step / 2);
        DriftBack(nodes[mesh.Steps], mesh.Step / 2);
        for (int step = mesh.Steps - 1; step >= 0; step--)
        {
            DiffuseBack(mesh, step);
            DriftBack(nodes[step], Duration(mesh, step));
        }

        return results;
    }

    private static double Duration(Steering mesh, int node) => node == 0 ? mesh.Step / 2 : mesh.Step;

    private void Start(Steering mesh)
    {
        results.Reward.Fill(mesh.VolumeReward);
        results.Gradient.Flat.Clear();
        results.AtEdge.Flat.Clear();
        for (int i = 0; i < frame.Count; i++)
        {
            position[i].Fill(plan.Start[i]);
        }
    }

    // Heun's step along the drift, with the trapezoid rule for the potential.
    [MethodImpl(AggressiveOptimization)]
    private void Drift(Node node, double duration)
    {
        Row trial = first.Flat;
        Row midway = second.Flat;
        V whole = V.All(duration);
        V half = V.All(duration / 2);
        V k = V.All(frame.Investor.K);
        MarkEdges();
        Evaluate(position, node.Start, duration / 2);
        Row sharpe = node.Start.Model.Sharpe.Flat;
        Row financing = node.Start.Model.Financing.Flat;
        Row x = position.Flat;
        for (int at = 0; at < x.Length; at += V.Count)
        {
            V rate = V.MultiplyAdd(k, sharpe.Load<V>(at), financing.Load<V>(at));
            trial.Store(at, V.MultiplyAdd(whole, rate, x.Load<V>(at)));
            midway.Store(at, V.MultiplyAdd(half, rate, x.Load<V>(at)));
        }

        Evaluate(first, node.Trial, duration / 2);
        sharpe = node.Trial.Model.Sharpe.Flat;
        financing = node.Trial.Model.Financing.Flat;
        for (int at = 0; at < x.Length; at += V.Count)
        {
            V rate = V.MultiplyAdd(k, sharpe.Load<V>(at), financing.Load<V>(at));
            x.Store(at, V.MultiplyAdd(half, rate, midway.Load<V>(at)));
        }
    }

    // Fills a stage, and collects the potential ½ θᵀC⁻¹θ there for a time.
    private void Evaluate(Matrix positions, Stage stage, double duration)
    {
        frame.Evaluate(positions, plan.Domain, stage.Model, anyEdge);
        frame.Algebra.Multiply(frame.Precision, stage.Model.Sharpe, stage.Myopic);
        Reward(duration / 2, stage.Model.Sharpe.Flat, stage.Myopic.Flat);
    }

    // The move is ΔM + m h C u, and it costs u·(ΔM + (mh/2) C u).
    [MethodImpl(AggressiveOptimization)]
    private void Diffuse(Steering mesh, int step)
    {
        int span = plan.Steps / mesh.Steps;
        noise.Between(step * span, (step + 1) * span, shock);
        Rows<V>.AddScaled(position.Flat, 0.5, shock.Flat, first.Flat);
        Matrix control = second;
        frame.Algebra.Multiply(mesh.Gain(step), first, control);
        AddToEachPath(mesh.Offset(step), control);
        frame.Algebra.Multiply(frame.Covariance, control, third);

        V halfSteer = V.All(frame.Investor.Coupling * mesh.Step / 2);
        Row x = position.Flat;
        Row random = shock.Flat;
        Row push = third.Flat;
        Row halfSteered = first.Flat;
        Row move = nodes[step].Move.Flat;
        for (int at = 0; at < x.Length; at += V.Count)
        {
            V halfWay = V.MultiplyAdd(halfSteer, push.Load<V>(at), random.Load<V>(at));
            V wholeWay = V.MultiplyAdd(halfSteer, push.Load<V>(at), halfWay);
            halfSteered.Store(at, halfWay);
            move.Store(at, wholeWay);
            x.Store(at, x.Load<V>(at) + wholeWay);
        }

        Reward(-1, control.Flat, halfSteered);
    }

    // The adjoint λ is the gradient of the reward still to come. Here it gains P (m h C λ − move).
    [MethodImpl(AggressiveOptimization)]
    private void DiffuseBack(Steering mesh, int step)
    {
        Matrix adjoint = results.Gradient;
        frame.Algebra.Multiply(frame.Covariance, adjoint, first);
        Rows<V>.AddScaled(nodes[step].Move.Flat, -frame.Investor.Coupling * mesh.Step, first.Flat, first.Flat);
        frame.Algebra.Multiply(mesh.Gain(step), first, second);
        Rows<V>.AddScaled(adjoint.Flat, -1, second.Flat, adjoint.Flat);
    }

    [MethodImpl(AggressiveOptimization)]
    private void DriftBack(Node node, double duration)
    {
        Row adjoint = results.Gradient.Flat;
        Row viaTrial = second.Flat;
        Row viaStart = third.Flat;
        Row ofStartDrift = shock.Flat;
        PullBack(node.Trial, adjoint, second);
        Rows<V>.AddScaled(adjoint, duration, viaTrial, ofStartDrift);
        PullBack(node.Start, ofStartDrift, third);
        V half = V.All(duration / 2);
        for (int at = 0; at < adjoint.Length; at += V.Count)
        {
            adjoint.Store(at, V.MultiplyAdd(half, viaTrial.Load<V>(at) + viaStart.Load<V>(at), adjoint.Load<V>(at)));
        }
    }

    // The gradient at a stage of λ·b + ½ θᵀC⁻¹θ.
    [MethodImpl(AggressiveOptimization)]
    private void PullBack(Stage stage, Row adjoint, Matrix result)
    {
        Rows<V>.AddScaled(stage.Myopic.Flat, frame.Investor.K, adjoint, first.Flat);
        frame.PullBack(stage.Model, first, result);
        Row slope = stage.Model.Financing1.Flat;
        Row sum = result.Flat;
        for (int at = 0; at < sum.Length; at += V.Count)
        {
            sum.Store(at, V.MultiplyAdd(slope.Load<V>(at), adjoint.Load<V>(at), sum.Load<V>(at)));
        }
    }

    // Adds a multiple of each path's inner product to its reward.
    [MethodImpl(AggressiveOptimization)]
    private void Reward(double factor, Row left, Row right)
    {
        for (int path = 0; path < Bundle.Paths; path += V.Count)
        {
            V sum = V.Zero;
            for (int at = path; at < length; at += Bundle.Paths)
            {
                sum = V.MultiplyAdd(left.Load<V>(at), right.Load<V>(at), sum);
            }

            results.Reward.Store(path, V.MultiplyAdd(V.All(factor), sum, results.Reward.Load<V>(path)));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddToEachPath(Row vector, Matrix paths)
    {
        for (int i = 0; i < paths.Rows; i++)
        {
            Row row = paths[i];
            for (int path = 0; path < Bundle.Paths; path += V.Count)
            {
                row.Store(path, row.Load<V>(path) + V.All(vector[i]));
            }
        }
    }

    // A mark grows across the margin, so that the results do not jump when a path first touches it.
    [MethodImpl(AggressiveOptimization)]
    private void MarkEdges()
    {
        for (int i = 0; i < position.Rows; i++)
        {
            V lower = V.All(plan.Domain[i].Lower);
            V upper = V.All(plan.Domain[i].Upper);
            V belowScale = V.All(plan.InverseMargins[i].Lower);
            V aboveScale = V.All(plan.InverseMargins[i].Upper);
            Row x = position[i];
            Row marks = results.AtEdge[i];
            for (int path = 0; path < Bundle.Paths; path += V.Count)
            {
                V depth = V.Max((lower - x.Load<V>(path)) * belowScale, (x.Load<V>(path) - upper) * aboveScale);
                marks.Store(path, V.Max(marks.Load<V>(path), V.Min(depth, V.All(1))));
            }
        }
    }

    /// <summary>The model's functions at one point of each path, and C⁻¹θ.</summary>
    private sealed class Stage(Arena arena, int assets)
    {
        public Bundle Model { get; } = new(arena.Matrix(Bundle.Matrices * assets, Bundle.Paths));

        public Matrix Myopic { get; } = arena.Matrix(assets, Bundle.Paths);
    }

    /// <summary>What the backward pass needs of a node: the two stages of its drift, and the steered noise after it.</summary>
    private sealed class Node(Arena arena, int assets)
    {
        public Stage Start { get; } = new(arena, assets);

        public Stage Trial { get; } = new(arena, assets);

        public Matrix Move { get; } = arena.Matrix(assets, Bundle.Paths);
    }
}
