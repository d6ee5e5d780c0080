namespace Semiclassical.Hpc;

/// <summary>One thread's simulation of a bundle of paths at a time.</summary>
internal abstract unsafe class SteeredPaths
{
    /// <summary>Each path's R, then whether it reached an edge, then a row for each asset of R's gradient in the start.</summary>
    public Matrix Results { get; protected init; }

    /// <summary>Draws the noise that the next runs share.</summary>
    public abstract void Draw(ref NormalStream normals);

    /// <summary>Simulates with steps of one or two times the finest.</summary>
    public abstract void Run(int span);
}

/// <summary>
/// Heun's scheme for dξ = (kθ + carry + m C u) ds + dM, with one path in each lane. Along it R = ∫ ½ θᵀC⁻¹θ − (m/2) uᵀC u ds − ∫ u·dM,
/// whose exponential weight is exact for the discrete chain, so the bias is of second order in the step whatever the control.
/// A backward pass differentiates R in the start.
/// </summary>
internal sealed unsafe class SteeredPaths<V> : SteeredPaths
    where V : unmanaged, ILanes<V>
{
    // For each step: two bundles, C⁻¹θ and the steered noise.
    private const int Kept = (2 * Bundle.Matrices) + 2;

    private readonly Arena arena = new();
    private readonly AuditPlan plan;
    private readonly Frame frame;
    private readonly Matrix noise, history, position, trial, first, second, third;
    private readonly int n, length;

    public SteeredPaths(AuditPlan plan)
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
            normals.Fill(new(first.Data, length), new(second.Data, length));
            frame.Algebra.MultiplyTransposed(plan.NoiseRoot, first, noise.Slice(j * n, n));
        }
    }

    public override void Run(int span)
    {
        Results.Clear();
        for (int i = 0; i < n; i++)
        {
            position.Row(i).Fill(plan.Start[i]);
        }

        Forward(span);
        Backward(span);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Forward(int span)
    {
        int steps = plan.Steps / span;
        V h = V.All(span * plan.Step), half = V.All(span * plan.Step / 2), k = V.All(frame.Investor.K), steer = h * V.All(frame.Investor.Coupling);
        double* reward = Results[0], x = position.Data, control = first.Data, drift = third.Data;
        for (int j = 0; j <= steps; j++)
        {
            Bundle now = Stage(j, 0), next = Stage(j, 1);
            double* sharpe = now.Sharpe.Data, carry = now.Carry.Data, weighted = Weighted(j).Data, move = Move(j).Data;
            frame.Evaluate(position, plan.Domain, now, Results[1]);
            frame.Algebra.Multiply(frame.Precision, now.Sharpe, Weighted(j));
            V weight = j == 0 || j == steps ? half * V.All(0.5) : half;
            for (int at = 0; at < length; at += V.Count)
            {
                V.MultiplyAdd(weight * V.Load(sharpe + at), V.Load(weighted + at), V.Load(reward + (at & (Bundle.Paths - 1)))).Store(reward + (at & (Bundle.Paths - 1)));
            }

            if (j == steps)
            {
                return;
            }

            frame.Algebra.Multiply(plan.Feedback.Gain(j * span), position, first);
            double* offset = plan.Feedback.Offset(j * span), shock = noise[j * span * n];
            for (int at = 0; at < length; at += V.Count)
            {
                (V.Load(control + at) + V.All(offset[at / Bundle.Paths])).Store(control + at);
            }

            frame.Algebra.Multiply(frame.Covariance, first, second);
            for (int at = 0; at < length; at += V.Count)
            {
                V random = span == 1 ? V.Load(shock + at) : V.Load(shock + at) + V.Load(shock + length + at), steered = steer * V.Load(second.Data + at);
                V rate = V.MultiplyAdd(k, V.Load(sharpe + at), V.Load(carry + at));
                double* sum = reward + (at & (Bundle.Paths - 1));
                (V.Load(sum) - (V.Load(control + at) * V.MultiplyAdd(V.All(0.5), steered, random))).Store(sum);
                (random + steered).Store(move + at);
                rate.Store(drift + at);
                V.MultiplyAdd(h, rate, V.Load(x + at) + random + steered).Store(trial.Data + at);
            }

            frame.Evaluate(trial, plan.Domain, next, Results[1]);
            sharpe = next.Sharpe.Data;
            carry = next.Carry.Data;
            for (int at = 0; at < length; at += V.Count)
            {
                V.MultiplyAdd(half, V.MultiplyAdd(k, V.Load(sharpe + at), V.Load(carry + at)) - V.Load(drift + at), V.Load(trial.Data + at)).Store(x + at);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Backward(int span)
    {
        int steps = plan.Steps / span;
        V h = V.All(span * plan.Step), half = V.All(span * plan.Step / 2), k = V.All(frame.Investor.K), steer = h * V.All(frame.Investor.Coupling);
        Matrix adjoints = Results.Slice(2, n);
        double* adjoint = adjoints.Data;
        frame.PullBack(Stage(steps, 0), Weighted(steps), adjoints);
        adjoints.Scale(span * plan.Step / 2);
        for (int j = steps - 1; j >= 0; j--)
        {
            // Through the trial point, then the drift and potential at the step's start, then the control.
            frame.PullBack(Stage(j, 1), adjoints, first);
            double* trialSlope = Stage(j, 1).Carry1.Data, slope = Stage(j, 0).Carry1.Data, weighted = Weighted(j).Data, move = Move(j).Data;
            for (int at = 0; at < length; at += V.Count)
            {
                V later = V.Load(adjoint + at), viaTrial = half * V.MultiplyAdd(k, V.Load(first.Data + at), V.Load(trialSlope + at) * later);
                V viaDrift = V.MultiplyAdd(h, viaTrial, half * later);
                (later + viaTrial).Store(second.Data + at);
                V.MultiplyAdd(k, viaDrift, (j == 0 ? half : h) * V.Load(weighted + at)).Store(first.Data + at);
                V.MultiplyAdd(V.Load(slope + at), viaDrift, later + viaTrial).Store(adjoint + at);
            }

            frame.PullBack(Stage(j, 0), first, trial);
            frame.Algebra.Multiply(frame.Covariance, second, third);
            for (int at = 0; at < length; at += V.Count)
            {
                ((steer * V.Load(third.Data + at)) - V.Load(move + at)).Store(third.Data + at);
            }

            frame.Algebra.Multiply(plan.Feedback.Gain(j * span), third, first);
            for (int at = 0; at < length; at += V.Count)
            {
                (V.Load(adjoint + at) + V.Load(trial.Data + at) + V.Load(first.Data + at)).Store(adjoint + at);
            }
        }
    }

    private Bundle Stage(int step, int stage) => new(history.Slice(((step * Kept) + (stage * Bundle.Matrices)) * n, Bundle.Matrices * n));

    private Matrix Weighted(int step) => history.Slice(((step * Kept) + Kept - 2) * n, n);

    private Matrix Move(int step) => history.Slice(((step * Kept) + Kept - 1) * n, n);
}
