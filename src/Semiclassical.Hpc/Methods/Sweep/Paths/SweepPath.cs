using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A trial path on one mesh, and what the scheme's equations say of it. They make the path a stationary point of the action
/// Σ (h/2) wᵀρ⁻¹w − (m/2) ∫ θᵀρ⁻¹θ, where w = Δξ/h − b̄ is a step's velocity in excess of the drift.
/// </summary>
internal sealed class SweepPath<V, TScheme>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    // A zero stands before the first step and after the last.
    private readonly Row paddedSteps = arena.Row(capacity + 2);
    private readonly Matrix midpoints = arena.Matrix(TScheme.SamplesMidpoints ? capacity : 0, frame.Count);
    private readonly Matrix byFactor = arena.Matrix(2 * (capacity + 1), frame.Factors?.Rank ?? 0);

    /// <summary>ξ at the nodes; the first row is given.</summary>
    public Matrix Positions { get; set; }

    public int Steps => Positions.Rows - 1;

    public int Stages
    {
        [MethodImpl(AggressiveInlining)]
        get => TScheme.EndStage(Steps - 1) + 1;
    }

    /// <summary>The model at the stages.</summary>
    public Coefficients Model { get; } = new(arena, capacity + 1, frame.Count);

    /// <summary>The action's gradient at nodes 1 to N, in rows 0 to N − 1.</summary>
    public Matrix Gradient { get; } = arena.Matrix(capacity + 1, frame.Count);

    public Matrix HalfMomenta { get; } = arena.Matrix(capacity + 1, frame.Count);

    public Matrix Momenta { get; } = arena.Matrix(capacity + 1, frame.Count);

    public Matrix StageMomenta
    {
        [MethodImpl(AggressiveInlining)]
        get => TScheme.SamplesMidpoints ? HalfMomenta : Momenta;
    }

    /// <summary>Where the mesh writes the step lengths, and a zero after them.</summary>
    public Row StepLengths => paddedSteps.Slice(1, Steps + 1);

    /// <summary>ρ⁻¹w for each step, which is m times its half momentum once the path is solved.</summary>
    public Matrix WeightedVelocities
    {
        [MethodImpl(AggressiveInlining)]
        get => Model.Weighted.Slice(Stages, Steps);
    }

    /// <summary>w for each step. It lies after θ, so that one product by ρ⁻¹ serves both.</summary>
    private Matrix Velocities
    {
        [MethodImpl(AggressiveInlining)]
        get => Model.Sharpe.Slice(Stages, Steps);
    }

    /// <summary>A step's length h; zero for the steps just outside the mesh.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Step(int step) => paddedSteps[step + 1];

    /// <summary>A stage's weight in integrals over time.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Weight(int stage) => TScheme.SamplesMidpoints ? Step(stage) : (Step(stage - 1) + Step(stage)) / 2;

    /// <summary>Evaluates the model and the action's gradient. False if the path leaves the model's domain.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(bool higherDerivatives, bool withGradient = true)
    {
        if (!frame.Evaluate(TScheme.SamplesMidpoints ? WriteMidpoints() : Positions, Model, higherDerivatives))
        {
            return false;
        }

        int rows = Stages + Steps;
        WriteVelocities();
        Weigh(Model.Sharpe.Slice(0, rows), Model.Weighted.Slice(0, rows));
        if (withGradient)
        {
            WriteGradient();
        }

        return true;
    }

    /// <summary>Multiplies up to two rows a node by ρ⁻¹.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Weigh(in Matrix rows, in Matrix weighted)
    {
        if (frame.Factors is { } factors)
        {
            factors.Solve<V>(rows, weighted, byFactor);
        }
        else
        {
            frame.Algebra.Multiply(rows, frame.Precision, weighted);
        }
    }

    /// <summary>The diagonal part of U at a stage, with a step's momentum, for a register of assets.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Curvature(int stage, int step, int asset) => StepTerms<V>.Curvature(
        HalfMomenta[step].Load<V>(asset), Model.Drift2[stage].Load<V>(asset), Model.Sharpe2[stage].Load<V>(asset), Model.Weighted[stage].Load<V>(asset));

    /// <summary>2f, the source of ∇S1, at a stage, for a register of assets.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Source(int stage, int asset, in SourceSums<V> sums, V variance)
    {
        Coefficients model = Model;
        V momentum = StageMomenta[stage].Load<V>(asset);
        V myopic = model.Weighted[stage].Load<V>(asset);
        return StepTerms<V>.Source(
            sums,
            variance,
            curvatureSlope: StepTerms<V>.Curvature(momentum, model.Drift3[stage].Load<V>(asset), model.Sharpe3[stage].Load<V>(asset), myopic),
            momentumSlope1: momentum * model.Slope1[stage].Load<V>(asset),
            model.Drift2[stage].Load<V>(asset),
            model.Sharpe1[stage].Load<V>(asset),
            model.Sharpe2[stage].Load<V>(asset));
    }

    /// <summary>The action, and the sum of its two parts' sizes, which sets its rounding error.</summary>
    public (double Value, double Size) Action()
    {
        double kinetic = Kinetic(WeightedVelocities);
        double potential = frame.Investor.Coupling * Potential();
        return (kinetic - potential, kinetic + Math.Abs(potential));
    }

    /// <summary>S0, once the momenta are known.</summary>
    public double Value() => Potential() - Kinetic(HalfMomenta);

    /// <summary>Kicks the momentum back from p(T) = 0. Unlike inverting the drift, this holds as the coupling goes to zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void RecoverMomenta()
    {
        Coefficients model = Model;
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V momentum = V.Zero;
            Momenta[Steps].Store(i, momentum);
            for (int j = Steps - 1; j >= 0; j--)
            {
                int end = TScheme.EndStage(j);
                V half = V.All(Step(j) / 2);
                V endForce = model.Sharpe1[end].Load<V>(i) * model.Weighted[end].Load<V>(i);
                V startForce = model.Sharpe1[j].Load<V>(i) * model.Weighted[j].Load<V>(i);
                V halfMomentum = V.MultiplyAdd(half, endForce, momentum) * StepTerms<V>.Shrink(half, model.Drift1[end].Load<V>(i));
                momentum = V.MultiplyAdd(halfMomentum, StepTerms<V>.Grow(half, model.Drift1[j].Load<V>(i)), half * startForce);
                HalfMomenta[j].Store(i, halfMomentum);
                Momenta[j].Store(i, momentum);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Matrix WriteMidpoints()
    {
        Matrix used = midpoints.Slice(0, Steps);
        Row middles = used.Flat;
        Row positions = Positions.Flat;
        int stride = frame.Stride;
        for (int at = 0; at < middles.Length; at += V.Count)
        {
            middles.Store(at, (positions.Load<V>(at) + positions.Load<V>(at + stride)) * V.All(0.5));
        }

        return used;
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteVelocities()
    {
        int steps = Steps;
        int n = frame.Count;
        int stride = frame.Stride;
        Row positions = Positions.Flat;
        Row drifts = Model.Drift.Flat;
        Row velocities = Velocities.Flat;
        int toEnd = TScheme.EndStage(0) * stride;
        for (int j = 0; j < steps; j++)
        {
            V inverseStep = V.All(1 / Step(j));
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V move = positions.Load<V>(at + stride) - positions.Load<V>(at);
                V lessMeanDrift = (drifts.Load<V>(at) + drifts.Load<V>(at + toEnd)) * V.All(-0.5);
                velocities.Store(at, V.MultiplyAdd(move, inverseStep, lessMeanDrift));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteGradient()
    {
        int steps = Steps;
        int n = frame.Count;
        int stride = frame.Stride;
        Row weightedVelocities = WeightedVelocities.Flat;
        Row myopic = Model.Weighted.Flat;
        Row sharpe1 = Model.Sharpe1.Flat;
        Row drift1 = Model.Drift1.Flat;
        Row gradient = Gradient.Flat;
        int toEnd = TScheme.EndStage(0) * stride;
        V coupling = V.All(frame.Investor.Coupling);
        for (int j = 0; j < steps; j++)
        {
            V before = V.All(Step(j) / 2);
            V after = V.All(Step(j + 1) / 2);
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V arriving = weightedVelocities.Load<V>(at);
                V sum = arriving - (before * Force(at + toEnd, arriving));
                if (j + 1 < steps)
                {
                    V leaving = weightedVelocities.Load<V>(at + stride);
                    sum -= V.MultiplyAdd(after, Force(at + stride, leaving), leaving);
                }

                gradient.Store(at, sum);
            }
        }

        // m H_ξ at a stage.
        [MethodImpl(AggressiveInlining)]
        V Force(int at, V weightedVelocity) =>
            V.MultiplyAdd(drift1.Load<V>(at), weightedVelocity, coupling * sharpe1.Load<V>(at) * myopic.Load<V>(at));
    }

    private double Potential()
    {
        double sum = 0;
        for (int j = 0; j < Stages; j++)
        {
            sum += Weight(j) * Rows<V>.Dot(Model.Sharpe[j], Model.Weighted[j]);
        }

        return sum / 2;
    }

    private double Kinetic(in Matrix momenta)
    {
        Matrix velocities = Velocities;
        double sum = 0;
        for (int j = 0; j < Steps; j++)
        {
            sum += Step(j) * Rows<V>.Dot(velocities[j], momenta[j]);
        }

        return sum / 2;
    }
}
