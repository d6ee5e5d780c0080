using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>One thread's simulation of a bundle of paths at a time.</summary>
internal abstract class SteeredPaths
{
    /// <summary>Each path's R, then whether it reached an edge, then a row for each asset of R's gradient in the start.</summary>
    public Matrix Results { get; protected init; }

    /// <summary>Draws the noise that the next runs share.</summary>
    public abstract void Draw(ref NormalStream normals);

    /// <summary>Simulates with steps of one or two times the finest.</summary>
    public abstract void Run(int span);
}

/// <summary>
/// Heun's scheme for dξ = (kθ + financing + m C u) ds + dM, with one path in each lane. Along it R = ∫ ½ θᵀC⁻¹θ − (m/2) uᵀC u ds − ∫ u·dM,
/// whose exponential weight is exact for the discrete chain, so the bias is of second order in the step whatever the control.
/// A backward pass differentiates R in the start.
/// </summary>
internal sealed class SteeredPaths<V> : SteeredPaths
    where V : unmanaged, ILanes<V>
{
    // For each step: two bundles, C⁻¹θ and the steered noise.
    private const int Kept = (2 * Bundle.Matrices) + 2;

    private readonly Arena arena = new();
    private readonly SimulationPlan plan;
    private readonly Frame frame;
    private readonly Matrix noise, history, position, trial, first, second, third;
    private readonly int n, length;

    public SteeredPaths(SimulationPlan plan)
    {
        (this.plan, frame, n, length) = (plan, plan.Frame, plan.Frame.Count, plan.Frame.Count * Bundle.Paths);
        Matrix Block(int count = 1) => arena.Matrix(count * n, Bundle.Paths);
        (noise, history, position, trial, first, second, third) = (Block(plan.Steps), Block(Kept * (plan.Steps + 1)), Block(), Block(), Block(), Block(), Block());
        Results = arena.Matrix(n + 2, Bundle.Paths);
    }

    public static long BytesFor(int assets, int steps) => (Kept + 1L) * (steps + 1) * assets * Bundle.Paths * sizeof(double);

    public override void Draw(ref NormalStream normals)
    {
        for (int j = 0; j < plan.Steps; j++)
        {
            normals.Fill(first.Flat, second.Flat);
            frame.Algebra.MultiplyTransposed(plan.NoiseRoot, first, noise.Slice(j * n, n));
        }
    }

    public override void Run(int span)
    {
        Results.Clear();
        for (int i = 0; i < n; i++)
        {
            position[i].Fill(plan.Start[i]);
        }

        Forward(span);
        Backward(span);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Forward(int span)
    {
        int steps = plan.Steps / span;
        V h = V.All(span * plan.Step), half = V.All(span * plan.Step / 2), k = V.All(frame.Investor.K), steer = h * V.All(frame.Investor.Coupling);
        Row reward = Results[0], x = position.Flat, control = first.Flat, drift = third.Flat;
        for (int j = 0; j <= steps; j++)
        {
            Bundle now = Stage(j, 0), next = Stage(j, 1);
            Row sharpe = now.Sharpe.Flat, financing = now.Financing.Flat, weighted = Weighted(j).Flat, move = Move(j).Flat;
            frame.Evaluate(position, plan.Domain, now, Results[1]);
            frame.Algebra.Multiply(frame.Precision, now.Sharpe, Weighted(j));
            V weight = j == 0 || j == steps ? half * V.All(0.5) : half;
            for (int at = 0; at < length; at += V.Count)
            {
                reward.Store(at & (Bundle.Paths - 1), V.MultiplyAdd(weight * sharpe.Load<V>(at), weighted.Load<V>(at), reward.Load<V>(at & (Bundle.Paths - 1))));
            }

            if (j == steps)
            {
                return;
            }

            frame.Algebra.Multiply(plan.Feedback.Gain(j * span), position, first);
            Row offset = plan.Feedback.Offset(j * span), shock = noise.Slice(j * span * n, span * n).Flat;
            for (int at = 0; at < length; at += V.Count)
            {
                control.Store(at, control.Load<V>(at) + V.All(offset[at / Bundle.Paths]));
            }

            frame.Algebra.Multiply(frame.Covariance, first, second);
            for (int at = 0; at < length; at += V.Count)
            {
                V random = span == 1 ? shock.Load<V>(at) : shock.Load<V>(at) + shock.Load<V>(length + at), steered = steer * second.Flat.Load<V>(at);
                V rate = V.MultiplyAdd(k, sharpe.Load<V>(at), financing.Load<V>(at));
                int path = at & (Bundle.Paths - 1);
                reward.Store(path, reward.Load<V>(path) - (control.Load<V>(at) * V.MultiplyAdd(V.All(0.5), steered, random)));
                move.Store(at, random + steered);
                drift.Store(at, rate);
                trial.Flat.Store(at, V.MultiplyAdd(h, rate, x.Load<V>(at) + random + steered));
            }

            frame.Evaluate(trial, plan.Domain, next, Results[1]);
            sharpe = next.Sharpe.Flat;
            financing = next.Financing.Flat;
            for (int at = 0; at < length; at += V.Count)
            {
                x.Store(at, V.MultiplyAdd(half, V.MultiplyAdd(k, sharpe.Load<V>(at), financing.Load<V>(at)) - drift.Load<V>(at), trial.Flat.Load<V>(at)));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Backward(int span)
    {
        int steps = plan.Steps / span;
        V h = V.All(span * plan.Step), half = V.All(span * plan.Step / 2), k = V.All(frame.Investor.K), steer = h * V.All(frame.Investor.Coupling);
        Matrix adjoints = Results.Slice(2, n);
        Row adjoint = adjoints.Flat;
        frame.PullBack(Stage(steps, 0), Weighted(steps), adjoints);
        adjoints.Scale(span * plan.Step / 2);
        for (int j = steps - 1; j >= 0; j--)
        {
            // Through the trial point, then the drift and potential at the step's start, then the control.
            frame.PullBack(Stage(j, 1), adjoints, first);
            Row trialSlope = Stage(j, 1).Financing1.Flat, slope = Stage(j, 0).Financing1.Flat, weighted = Weighted(j).Flat, move = Move(j).Flat;
            for (int at = 0; at < length; at += V.Count)
            {
                V later = adjoint.Load<V>(at), viaTrial = half * V.MultiplyAdd(k, first.Flat.Load<V>(at), trialSlope.Load<V>(at) * later);
                V viaDrift = V.MultiplyAdd(h, viaTrial, half * later);
                second.Flat.Store(at, later + viaTrial);
                first.Flat.Store(at, V.MultiplyAdd(k, viaDrift, (j == 0 ? half : h) * weighted.Load<V>(at)));
                adjoint.Store(at, V.MultiplyAdd(slope.Load<V>(at), viaDrift, later + viaTrial));
            }

            frame.PullBack(Stage(j, 0), first, trial);
            frame.Algebra.Multiply(frame.Covariance, second, third);
            for (int at = 0; at < length; at += V.Count)
            {
                third.Flat.Store(at, (steer * third.Flat.Load<V>(at)) - move.Load<V>(at));
            }

            frame.Algebra.Multiply(plan.Feedback.Gain(j * span), third, first);
            for (int at = 0; at < length; at += V.Count)
            {
                adjoint.Store(at, adjoint.Load<V>(at) + trial.Flat.Load<V>(at) + first.Flat.Load<V>(at));
            }
        }
    }

    private Bundle Stage(int step, int stage) => new(history.Slice(((step * Kept) + (stage * Bundle.Matrices)) * n, Bundle.Matrices * n));

    private Matrix Weighted(int step) => history.Slice(((step * Kept) + Kept - 2) * n, n);

    private Matrix Move(int step) => history.Slice(((step * Kept) + Kept - 1) * n, n);
}
