using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// A solve's gradient, extended linearly to nearby prices and times. One thread rewrites it under a sequence number
/// that is odd meanwhile; a reader that sees the number change throws its result away.
/// </summary>
internal sealed class Linearisation
{
    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly Frame frame;
    private readonly Expansion terms;
    private readonly TickRule rule;
    private readonly Row position;
    private double solvedAt;
    private long sequence;

    public Linearisation(Policy policy)
    {
        this.policy = policy;
        frame = policy.Value.Frame;
        terms = new Expansion(arena, frame.Count);
        rule = new TickRule(arena, policy.Value);
        position = arena.Row(frame.Count);
    }

    public void Capture(PolicySolver solved)
    {
        if (!frame.CanTick)
        {
            return;
        }

        Interlocked.Increment(ref sequence);
        solved.Expander.Expansion.All.CopyTo(terms.All);
        solved.Expander.Point.Position.CopyTo(position);
        solvedAt = solved.Time;
        rule.Measure(solved);
        Interlocked.Increment(ref sequence);
    }

    /// <summary>Makes sure that this many threads can tick under limits at once, each from a warm start at the solve's state.</summary>
    public void WarmProjections(PolicySolver solved, int threads)
    {
        if (policy.TickProjections is not { } pool || !frame.CanTick)
        {
            return;
        }

        Span<double> holdings = stackalloc double[frame.Count];
        Pool<Projection>.Slot[]? rented = threads > 1 ? new Pool<Projection>.Slot[threads] : null;
        for (int i = 0; i < threads; i++)
        {
            Pool<Projection>.Slot slot = pool.Rent();
            solved.Unconstrained.CopyTo(holdings);
            slot.Value.Apply(holdings, solved.Expander.Point, solved.Wealth, frame.Covariance);
            if (rented is null)
            {
                slot.Dispose();
                return;
            }

            rented[i] = slot;
        }

        Array.ForEach(rented ?? [], slot => slot.Dispose());
    }

    /// <summary>Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TickStatus? Tick(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        if (policy.Fault(time, prices, wealth, holdings.Length) is not null)
        {
            return TickStatus.InvalidInput;
        }

        if (!frame.CanTick)
        {
            return TickStatus.TooFar;
        }

        int n = prices.Length;
        var scratch = Matrix.OnStack(stackalloc double[Matrix.StackSize(Point.Vectors + 1, n)], Point.Vectors + 1, n);
        var point = new Point(scratch);
        Row move = point.Scratch;
        Row result = scratch[Point.Vectors];
        frame.Locate(prices, point);

        long before = Volatile.Read(ref sequence);
        double elapsed = time - solvedAt;
        for (int i = 0; i < n; i++)
        {
            move[i] = point.Position[i] - position[i];
        }

        Kernels.RowTimes(move, terms.Hessian, result);
        double kappa = frame.Investor.Kappa;
        double units = policy.Investment.UnitsPerGradient(time, wealth);
        double largest = 0;
        double poison = 0;
        for (int i = 0; i < n; i++)
        {
            double gradient = terms.Gradient(i) + result[i] + (terms.GradientRate[i] * elapsed);
            double held = units * point.InverseScale[i] * (point.Myopic[i] + (kappa * gradient));
            result[i] = held;
            poison += held - held;
            largest = double.MaxNative(largest, Math.Abs(held));
        }

        double error = units * Math.Abs(kappa) * rule.Error(move, elapsed, terms.GradientRate, point.InverseScale);
        Volatile.ReadBarrier();
        if ((before & 1) != 0 || before != Volatile.Read(ref sequence))
        {
            return null;
        }

        if (!(error + poison <= TickRule.Tolerance * largest) || !Limit(result, point, wealth))
        {
            return TickStatus.TooFar;
        }

        result.CopyTo(holdings);
        return TickStatus.Accepted;
    }

    private bool Limit(Span<double> holdings, Point point, double wealth)
    {
        if (policy.TickProjections is not { } pool)
        {
            return true;
        }

        using Pool<Projection>.Slot slot = pool.Rent();
        return slot.Value.Apply(holdings, point, wealth, frame.Covariance);
    }
}
