using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Hamilton's equations linearised at a solve's prices, with no momentum. Their fastest rate sets the meshes,
/// and how they have changed since an earlier solve says whether its defects can still be borrowed.
/// </summary>
internal sealed class LocalDynamics<V>(Arena arena, Frame frame)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The power iteration takes this many passes to settle, and as many again to measure.</summary>
    private const int Passes = 12;

    // The rule for a change. GeneralWarmTests checks these on random models.
    private const double AgeingWeight = 3;

    /// <summary>The model may bend further along the path, so a move of one standard deviation counts as at least this change.</summary>
    private const double MoveWeight = 0.25;

    /// <summary>A rate below this share of the fastest is not compared with its own size.</summary>
    private const double SlowShare = 0.1;

    private readonly int n = frame.Count;
    private readonly Matrix covariance = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix jacobian = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix curvature = arena.Matrix(frame.Count, frame.Count);
    private readonly Row position = arena.Row(frame.Count);
    private readonly Row units = arena.Row(frame.Count);

    /// <summary>A position and a momentum, and their rates of change.</summary>
    private readonly Matrix vector = arena.Matrix(2, frame.Count);
    private readonly Matrix image = arena.Matrix(2, frame.Count);

    /// <summary>0 until the first measurement.</summary>
    public double TimeLeft { get; private set; }

    public double FastestRate { get; private set; }

    /// <summary>The shorter of the time left and the fastest relaxation time, roughly.</summary>
    public double RelaxationTime => TimeLeft / (1 + (FastestRate * TimeLeft));

    /// <summary>The Hamiltonian must stand at the solve's prices.</summary>
    public void Measure(Hamiltonian<V> hamiltonian, double timeLeft)
    {
        vector.Clear();
        hamiltonian.SetMomentum(vector[1]);
        hamiltonian.Linearise();
        hamiltonian.Market.Covariance.CopyTo(covariance);
        hamiltonian.Jacobian.CopyTo(jacobian);
        hamiltonian.Curvature.CopyTo(curvature);
        hamiltonian.Market.Position.CopyTo(position);
        hamiltonian.Market.Units.CopyTo(units);
        TimeLeft = timeLeft;
        FastestRate = MeanGrowth(hamiltonian.Market.Mass);
    }

    public void CopyFrom(LocalDynamics<V> other)
    {
        other.covariance.CopyTo(covariance);
        other.jacobian.CopyTo(jacobian);
        other.curvature.CopyTo(curvature);
        other.position.CopyTo(position);
        other.units.CopyTo(units);
        TimeLeft = other.TimeLeft;
        FastestRate = other.FastestRate;
    }

    /// <summary>The largest move of a price since an earlier solve, in units of its volatility then.</summary>
    public double DistanceFrom(LocalDynamics<V> earlier)
    {
        double distance = 0;
        for (int i = 0; i < n; i++)
        {
            distance = Math.Max(distance, Math.Abs((position[i] * units[i] / earlier.units[i]) - earlier.position[i]));
        }

        return distance;
    }

    /// <summary>The share by which the coefficients have changed since an earlier solve, plus the effect of the time that has passed.</summary>
    public double ChangeSince(LocalDynamics<V> earlier)
    {
        if (earlier.TimeLeft == 0)
        {
            return double.PositiveInfinity;
        }

        double slowRate = SlowShare / RelaxationTime;
        double change = MoveWeight * DistanceFrom(earlier) / Math.Sqrt(RelaxationTime);
        change = Math.Max(change, RelativeChange(covariance, earlier.covariance, floor: 0));
        change = Math.Max(change, RelativeChange(jacobian, earlier.jacobian, slowRate));
        change = Math.Max(change, RelativeChange(curvature, earlier.curvature, slowRate * slowRate));
        for (int i = 0; i < n; i++)
        {
            change = Math.Max(change, Math.Abs((units[i] / earlier.units[i]) - 1));
        }

        return change + (AgeingWeight * Math.Abs(TimeLeft - earlier.TimeLeft) / RelaxationTime);
    }

    private double RelativeChange(Matrix now, Matrix before, double floor)
    {
        double change = 0;
        double size = floor;
        Row difference = image[0];
        for (int i = 0; i < n; i++)
        {
            Rows<V>.AddScaled(now[i], -1, before[i], difference);
            change = Math.Max(change, Rows<V>.Largest(difference));
            size = Math.Max(size, Rows<V>.Largest(before[i]));
        }

        return change / size;
    }

    // The mean growth of a vector under the variational matrix, which approaches its largest eigenvalue.
    private double MeanGrowth(Matrix mass)
    {
        Row move = vector[0];
        Row momentum = vector[1];
        Row velocity = image[0];
        Row force = image[1];
        for (int i = 0; i < n; i++)
        {
            move[i] = Math.Sin(1 + (i * i));
        }

        double logGrowth = 0;
        for (int pass = -Passes; pass < Passes; pass++)
        {
            Kernels.RowTimes(momentum, mass, velocity);
            Kernels.RowTimes(momentum, jacobian, force);
            for (int i = 0; i < n; i++)
            {
                velocity[i] = (frame.Coupling * velocity[i]) + Rows<V>.Dot(jacobian[i], move);
                force[i] = -force[i] - Rows<V>.Dot(curvature[i], move);
            }

            double size = image.Largest() + 1e-200;
            image.CopyTo(vector);
            vector.Scale(1 / size);
            logGrowth += pass < 0 ? 0 : Math.Log(size) / Passes;
        }

        return double.IsFinite(logGrowth) ? Math.Exp(logGrowth) : 0;
    }
}
