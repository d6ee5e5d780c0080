namespace Semiclassical.Hpc;

/// <summary>
/// A trial path on one mesh, and what the leapfrog equations say of it. They make the path a stationary point of the action
/// Σ (h/2) wᵀρ⁻¹w − (m/2) ∫ θᵀρ⁻¹θ, where w = Δξ/h − b̄ is a step's velocity in excess of the drift.
/// </summary>
internal sealed unsafe class LeapfrogPath<V>
    where V : unmanaged, ILanes<V>
{
    public const int Matrices = Coefficients.Matrices + 3;

    private readonly SeparableFrame frame;
    private readonly double* steps;

    public LeapfrogPath(Arena arena, SeparableFrame frame, int capacity)
    {
        this.frame = frame;
        steps = arena.Vector(capacity + 2) + 1;
        Model = new Coefficients(arena, capacity + 1, frame.Count);
        Gradient = arena.Matrix(capacity + 1, frame.Count);
        HalfMomenta = arena.Matrix(capacity + 1, frame.Count);
        Momenta = arena.Matrix(capacity + 1, frame.Count);
    }

    /// <summary>ξ at the nodes; the first row is given.</summary>
    public Matrix Positions { get; set; }

    public int Steps => Positions.Rows - 1;

    public Coefficients Model { get; }

    /// <summary>The action's gradient at nodes 1 to N, in rows 0 to N − 1.</summary>
    public Matrix Gradient { get; }

    public Matrix HalfMomenta { get; }

    public Matrix Momenta { get; }

    /// <summary>The step lengths h, with a zero before the first and after the last.</summary>
    public double* Step => steps;

    /// <summary>A node's weight in the trapezoidal rule.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Weight(int node) => (steps[node - 1] + steps[node]) / 2;

    /// <summary>Evaluates the model and the action's gradient. False if the path leaves the model's domain.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(bool higherDerivatives)
    {
        Matrix positions = Positions;
        Coefficients model = Model;
        if (!frame.Evaluate(positions, model, higherDerivatives))
        {
            return false;
        }

        int count = Steps, n = frame.Count, stride = frame.Stride;
        double* excess = model.Sharpe[count + 1], weighted = model.Weighted[count + 1], x = positions.Data, drift = model.Drift.Data;
        for (int j = 0; j < count; j++)
        {
            V inverse = V.All(1 / steps[j]);
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V mean = (V.Load(drift + at) + V.Load(drift + at + stride)) * V.All(-0.5);
                V.MultiplyAdd(V.Load(x + at + stride) - V.Load(x + at), inverse, mean).Store(excess + at);
            }
        }

        frame.Algebra.Multiply(model.Sharpe.Slice(0, (2 * count) + 1), frame.Precision, model.Weighted.Slice(0, (2 * count) + 1));
        double* gradient = Gradient.Data;
        for (int j = 1; j <= count; j++)
        {
            V before = V.All(steps[j - 1] / 2), after = V.All(steps[j] / 2), potential = V.All(frame.Investor.Coupling * Weight(j));
            for (int at = j * stride, end = at + n; at < end; at += V.Count)
            {
                V arriving = V.Load(weighted + at - stride), leaving = j < count ? V.Load(weighted + at) : V.Zero;
                V force = potential * V.Load(model.Sharpe1.Data + at) * V.Load(model.Weighted.Data + at);
                (arriving - leaving - V.MultiplyAdd(V.Load(model.Drift1.Data + at), V.MultiplyAdd(before, arriving, after * leaving), force)).Store(gradient + at - stride);
            }
        }

        return true;
    }

    /// <summary>The action, and the sum of its two parts' sizes, which sets its rounding error.</summary>
    public (double Value, double Size) Action()
    {
        double kinetic = Kinetic(Model.Weighted[Steps + 1]), potential = frame.Investor.Coupling * Potential();
        return (kinetic - potential, kinetic + Math.Abs(potential));
    }

    /// <summary>S0, once the momenta are known.</summary>
    public double Value() => Potential() - Kinetic(HalfMomenta.Data);

    /// <summary>Kicks the momentum back from p(T) = 0. Unlike inverting the drift, this holds as the coupling goes to zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void RecoverMomenta()
    {
        Coefficients model = Model;
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V half = V.Zero;
            for (int j = Steps; j >= 0; j--)
            {
                V drift1 = V.Load(model.Drift1[j] + i), force = V.Load(model.Sharpe1[j] + i) * V.Load(model.Weighted[j] + i);
                V momentum = V.MultiplyAdd(V.All(steps[j] / 2), V.MultiplyAdd(half, drift1, force), half);
                momentum.Store(Momenta[j] + i);
                half.Store(HalfMomenta[j] + i);
                V before = V.All(steps[j - 1] / 2);
                half = V.MultiplyAdd(before, force, momentum) / (V.All(1) - (before * drift1));
            }
        }
    }

    private double Potential()
    {
        double sum = 0;
        for (int j = 0; j <= Steps; j++)
        {
            sum += Weight(j) * Rows<V>.Dot(Model.Sharpe[j], Model.Weighted[j], frame.Count);
        }

        return sum / 2;
    }

    private double Kinetic(double* momenta)
    {
        double sum = 0;
        for (int j = 0; j < Steps; j++)
        {
            sum += steps[j] * Rows<V>.Dot(Model.Sharpe[Steps + 1 + j], momenta + (j * frame.Stride), frame.Count);
        }

        return sum / 2;
    }
}
