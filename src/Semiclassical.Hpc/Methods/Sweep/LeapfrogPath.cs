using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A trial path on one mesh, and what the leapfrog equations say of it. They make the path a stationary point of the action
/// Σ (h/2) wᵀρ⁻¹w − (m/2) ∫ θᵀρ⁻¹θ, where w = Δξ/h − b̄ is a step's velocity in excess of the drift.
/// </summary>
internal sealed class LeapfrogPath<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    public const int Matrices = Coefficients.Matrices + 3;

    // A zero stands before the first step and after the last.
    private readonly Row paddedSteps = arena.Row(capacity + 2);

    /// <summary>ξ at the nodes; the first row is given.</summary>
    public Matrix Positions { get; set; }

    public int Steps => Positions.Rows - 1;

    public Coefficients Model { get; } = new(arena, capacity + 1, frame.Count);

    /// <summary>The action's gradient at nodes 1 to N, in rows 0 to N − 1.</summary>
    public Matrix Gradient { get; } = arena.Matrix(capacity + 1, frame.Count);

    public Matrix HalfMomenta { get; } = arena.Matrix(capacity + 1, frame.Count);

    public Matrix Momenta { get; } = arena.Matrix(capacity + 1, frame.Count);

    /// <summary>Where the mesh writes the step lengths, and a zero after them.</summary>
    public Row StepLengths => paddedSteps.Slice(1, Steps + 1);

    /// <summary>ρ⁻¹w for each step, which is m times its half momentum once the path is solved.</summary>
    public Matrix WeightedVelocities => Model.Weighted.Slice(Steps + 1, Steps);

    /// <summary>w for each step. It lies after θ, so that one product by ρ⁻¹ serves both.</summary>
    private Matrix Velocities => Model.Sharpe.Slice(Steps + 1, Steps);

    /// <summary>A step's length h; zero for the steps just outside the mesh.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Step(int step) => paddedSteps[step + 1];

    /// <summary>A node's weight in the trapezoidal rule.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Weight(int node) => (Step(node - 1) + Step(node)) / 2;

    /// <summary>Evaluates the model and the action's gradient. False if the path leaves the model's domain.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(bool higherDerivatives)
    {
        if (!frame.Evaluate(Positions, Model, higherDerivatives))
        {
            return false;
        }

        int rows = (2 * Steps) + 1;
        WriteVelocities();
        frame.Algebra.Multiply(Model.Sharpe.Slice(0, rows), frame.Precision, Model.Weighted.Slice(0, rows));
        WriteGradient();
        return true;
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
            V halfMomentum = V.Zero;
            for (int j = Steps; j >= 0; j--)
            {
                V drift1 = model.Drift1[j].Load<V>(i);
                V force = model.Sharpe1[j].Load<V>(i) * model.Weighted[j].Load<V>(i);
                V momentum = V.MultiplyAdd(V.All(Step(j) / 2), V.MultiplyAdd(halfMomentum, drift1, force), halfMomentum);
                Momenta[j].Store(i, momentum);
                HalfMomenta[j].Store(i, halfMomentum);

                V before = V.All(Step(j - 1) / 2);
                halfMomentum = V.MultiplyAdd(before, force, momentum) / (V.All(1) - (before * drift1));
            }
        }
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
        for (int j = 0; j < steps; j++)
        {
            V inverseStep = V.All(1 / Step(j));
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V move = positions.Load<V>(at + stride) - positions.Load<V>(at);
                V lessMeanDrift = (drifts.Load<V>(at) + drifts.Load<V>(at + stride)) * V.All(-0.5);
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
        for (int j = 1; j <= steps; j++)
        {
            V before = V.All(Step(j - 1) / 2);
            V after = V.All(Step(j) / 2);
            V potentialWeight = V.All(frame.Investor.Coupling * Weight(j));
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V arriving = weightedVelocities.Load<V>(at - stride);
                V leaving = j < steps ? weightedVelocities.Load<V>(at) : V.Zero;
                V force = potentialWeight * sharpe1.Load<V>(at) * myopic.Load<V>(at);
                V kick = V.MultiplyAdd(drift1.Load<V>(at), V.MultiplyAdd(before, arriving, after * leaving), force);
                gradient.Store(at - stride, arriving - leaving - kick);
            }
        }
    }

    private double Potential()
    {
        double sum = 0;
        for (int j = 0; j <= Steps; j++)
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
