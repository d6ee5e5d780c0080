using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

/// <summary>
/// A solve's gradient, extended linearly to nearby prices and times. One thread rewrites it under a sequence number
/// that is odd meanwhile; a reader that sees the number change throws its result away.
/// </summary>
internal sealed unsafe class Linearisation
{
    private const double Allowed = 1e-3;

    private readonly Arena arena = new();
    private readonly Solver solver;
    private readonly Expansion terms;
    private readonly double* position, nonlinearity, rowSize, correctionSize;
    private readonly double fastestSpeed;
    private double solvedAt, relaxation, nonlinear;
    private long sequence;

    public Linearisation(Solver solver)
    {
        int n = solver.Model.Count;
        this.solver = solver;
        terms = new Expansion(arena, n);
        position = arena.Vector(n);
        nonlinearity = arena.Vector(n);
        rowSize = arena.Vector(n);
        correctionSize = arena.Vector(n);
        fastestSpeed = (solver.Model.FastestSpeed * Math.Max(1, solver.Utility.K)) + Math.Abs(solver.Rate);
    }

    public void Capture(Workspace workspace)
    {
        Frame frame = solver.Frame;
        if (frame is PriceFrame)
        {
            return;
        }

        Interlocked.Increment(ref sequence);
        workspace.Expansion.All.CopyTo(terms.All);
        solvedAt = workspace.Time;
        double feedback = 0, meanCorrection = 0, rate = 0, speed = fastestSpeed;
        for (int i = 0; i < frame.Count; i++)
        {
            position[i] = workspace.Point.Position[i];
            nonlinearity[i] = frame.Nonlinearity(i, position[i]);
            rowSize[i] = TensorPrimitives.SumOfMagnitudes<double>(terms.Hessian.Row(i));
            feedback = Math.Max(feedback, Math.Abs(TensorPrimitives.Dot<double>(terms.Hessian.Row(i), frame.Covariance.Row(i))));
            meanCorrection += Math.Abs(terms.Correction[i]) / frame.Count;
            rate = Math.Max(rate, nonlinearity[i]);
            speed = Math.Max(speed, frame.LocalSpeed(i, position[i]) * Math.Max(1, solver.Utility.K));
        }

        double coupling = frame.Investor.Coupling, inverseTime = 1 / Math.Max(solver.Horizon - solvedAt, 1e-300);
        nonlinear = rate > 0 ? 1 : 0;
        relaxation = (2 * (speed + (Math.Abs(coupling) * feedback))) + inverseTime;

        // g may pass through zero while its slope does not, so P and π also set its size. Below γ = 1, feedback magnifies the slope.
        double gain = 1 + (Math.Max(coupling, 0) * feedback / (speed + inverseTime));

        // So does whatever makes the expansion itself poor.
        double widening = gain * gain * (workspace.Summary.ExpansionError is > 0.05 and var poor ? 20 * poor : 1);
        for (int i = 0; i < frame.Count; i++)
        {
            correctionSize[i] = widening * (Math.Abs(terms.Correction[i]) + meanCorrection + (Math.Max(rowSize[i], Math.Abs(terms.Momentum[i]) * nonlinearity[i]) * nonlinearity[i] / (relaxation - (0.6 * inverseTime))));
        }

        Interlocked.Increment(ref sequence);

        // The next tick then starts warm.
        Span<double> holdings = stackalloc double[frame.Count];
        workspace.Unconstrained.CopyTo(holdings);
        Limit(holdings, workspace.Point, workspace.Wealth);
    }

    /// <summary>Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TickStatus? Tick(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        if (solver.Fault(time, prices, wealth, holdings.Length) is not null)
        {
            return TickStatus.InvalidInput;
        }

        if (solver.Frame is PriceFrame)
        {
            return TickStatus.TooFar;
        }

        int n = prices.Length, stride = solver.Frame.Stride;
        double* block = stackalloc double[((Point.Vectors + 2) * stride) + Simd.Padding];
        double* move = (double*)(((nint)block + 63) & -64), result = move + stride;
        var point = new Point(result + stride, stride);
        solver.Frame.Locate(prices, point);

        long before = Volatile.Read(ref sequence);
        double distance = 0, bend = 0, elapsed = time - solvedAt, ageing = Math.Abs(elapsed) * relaxation;
        for (int i = 0; i < stride; i++)
        {
            move[i] = i < n ? point.Position[i] - position[i] : 0;
            distance = double.MaxNative(distance, Math.Abs(move[i]));
            bend = double.MaxNative(bend, Math.Abs(move[i]) * nonlinearity[i]);
        }

        Kernels.RowTimes(move, terms.Hessian, result);
        double kappa = solver.Utility.Kappa, units = solver.UnitsPerGradient(time, wealth), largest = 0, error = 0, poison = 0;
        double curved = 3 * (bend + ageing) * distance, stale = (2.5 * bend) + (0.75 * ageing * nonlinear), late = 3 * ageing * Math.Abs(elapsed);
        for (int i = 0; i < n; i++)
        {
            double rate = terms.GradientRate[i], scale = units * point.InverseScale[i];
            double held = scale * (point.Myopic[i] + (kappa * (terms.Momentum[i] + terms.Correction[i] + result[i] + (rate * elapsed))));
            result[i] = held;
            poison += held - held;
            largest = double.MaxNative(largest, Math.Abs(held));
            error = double.MaxNative(error, scale * ((curved * rowSize[i]) + (stale * correctionSize[i]) + (late * Math.Abs(rate))));
        }

        Volatile.ReadBarrier();
        if ((before & 1) != 0 || before != Volatile.Read(ref sequence))
        {
            return null;
        }

        if (!(bend <= 0.05 && ageing <= 0.1 && (Math.Abs(kappa) * error) + poison <= Allowed * largest) || !Limit(new(result, n), point, wealth))
        {
            return TickStatus.TooFar;
        }

        new Span<double>(result, n).CopyTo(holdings);
        return TickStatus.Accepted;
    }

    private bool Limit(Span<double> holdings, Point point, double wealth)
    {
        if (solver.TickProjections is not { } pool)
        {
            return true;
        }

        Projection projection = pool.Get();
        bool solved = projection.Apply(holdings, point, wealth, solver.Frame.Covariance);
        pool.Return(projection);
        return solved;
    }
}
