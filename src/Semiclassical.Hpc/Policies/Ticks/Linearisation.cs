using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// A solve's gradient, extended linearly to nearby prices and times. One thread rewrites it under a sequence number
/// that is odd meanwhile; a reader that sees the number change throws its result away.
/// </summary>
internal sealed class Linearisation
{
    // A tick's rows on the stack: a point, and then these.
    private const int HedgeRow = Point.Vectors;
    private const int NoiseRow = HedgeRow + 1;
    private const int ScratchRows = NoiseRow + 1;

    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly Frame frame;
    private readonly Expansion terms;
    private readonly TickRule rule;
    private readonly Row position;
    private readonly Row noise;
    private double solvedAt;
    private long sequence;

    public Linearisation(Policy policy)
    {
        this.policy = policy;
        frame = policy.Value.Frame;
        terms = new Expansion(arena, frame.Count);
        rule = new TickRule(arena, policy.Value);
        position = arena.Row(frame.Count);
        noise = arena.Row(frame.Count);
    }

    public void Capture(Trader trader)
    {
        if (!frame.CanTick)
        {
            return;
        }

        PolicySolver solved = trader.Solver;
        Interlocked.Increment(ref sequence);
        solved.Expander.Expansion.All.CopyTo(terms.All);
        solved.Expander.Point.Position.CopyTo(position);
        trader.Noise.CopyTo(noise);
        solvedAt = solved.Time;
        rule.Measure(solved);
        Interlocked.Increment(ref sequence);
    }

    /// <summary>Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TickStatus? Tick(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        if (policy.Fault(time, prices, wealth, holdings.Length) is not null)
        {
            return TickStatus.InvalidInput;
        }

        var scratch = Matrix.OnStack(stackalloc double[Matrix.StackSize(ScratchRows, prices.Length)], ScratchRows, prices.Length);
        TickStatus? status = Extend(time, prices, scratch, hedgeShare: 1);
        if (status != TickStatus.Accepted)
        {
            return status;
        }

        Valuation state = Value(scratch, time, wealth);
        Row exposures = scratch[HedgeRow];
        if (policy.Allowed.IsLimited)
        {
            using Pool<HoldingsOptimiser>.Slot projector = policy.Projectors.Rent();
            if (projector.Value.Project(state, exposures) != ProgramStatus.Solved)
            {
                return TickStatus.TooFar;
            }
        }

        double poison = 0;
        for (int i = 0; i < exposures.Length; i++)
        {
            exposures[i] = state.Holding(i, exposures[i]);
            poison += exposures[i] - exposures[i];
        }

        if (poison != 0)
        {
            return TickStatus.TooFar;
        }

        exposures.CopyTo(holdings);
        return TickStatus.Accepted;
    }

    /// <summary>Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TradeSummary? Trade(double time, ReadOnlySpan<double> prices, double wealth, ReadOnlySpan<double> held, Span<double> holdings, double riskScale)
    {
        if (policy.Fault(time, prices, wealth, holdings.Length) is { } fault)
        {
            return new TradeSummary(TickStatus.InvalidInput, fault, policy);
        }

        var scratch = Matrix.OnStack(stackalloc double[Matrix.StackSize(ScratchRows, prices.Length)], ScratchRows, prices.Length);
        TickStatus? status = Extend(time, prices, scratch, policy.HedgeShare, withNoise: true);
        if (status != TickStatus.Accepted)
        {
            return status is { } refusal ? new TradeSummary(refusal) : null;
        }

        using Pool<HoldingsOptimiser>.Slot trader = policy.Traders.Rent();
        return trader.Value.Trade(Value(scratch, time, wealth), scratch[HedgeRow], scratch[NoiseRow], held, riskScale, holdings);
    }

    [MethodImpl(AggressiveInlining)]
    private Valuation Value(in Matrix scratch, double time, double wealth) =>
        new(new Point(scratch), frame.Covariance, false, policy.Investment.UnitsPerGradient(time, wealth), wealth, policy.Investment.Horizon - time);

    // Locates the prices, and writes the exposures with a share of the hedge. Null if the data changed meanwhile.
    [MethodImpl(AggressiveOptimization)]
    private TickStatus? Extend(double time, ReadOnlySpan<double> prices, in Matrix scratch, double hedgeShare, bool withNoise = false)
    {
        if (!frame.CanTick)
        {
            return TickStatus.TooFar;
        }

        int n = prices.Length;
        var point = new Point(scratch);
        Row move = point.Scratch;
        Row hedge = scratch[HedgeRow];
        frame.Locate(prices, point);

        long before = Volatile.Read(ref sequence);
        double elapsed = time - solvedAt;
        for (int i = 0; i < n; i++)
        {
            move[i] = point.Position[i] - position[i];
        }

        Kernels.RowTimes(move, terms.Hessian, hedge);
        double kappa = frame.Investor.Kappa;
        double largest = 0;
        double poison = 0;
        for (int i = 0; i < n; i++)
        {
            double whole = kappa * (terms.Gradient(i) + hedge[i] + (terms.GradientRate[i] * elapsed));
            hedge[i] = point.Myopic[i] + (hedgeShare * whole);
            poison += hedge[i] - hedge[i];
            largest = double.MaxNative(largest, Math.Abs(point.Myopic[i] + whole) * point.InverseScale[i]);
        }

        double error = Math.Abs(kappa) * rule.Error(move, elapsed, terms.GradientRate, point.InverseScale);
        if (withNoise)
        {
            noise.CopyTo(scratch[NoiseRow]);
        }

        Volatile.ReadBarrier();
        if ((before & 1) != 0 || before != Volatile.Read(ref sequence))
        {
            return null;
        }

        return error + poison <= TickRule.Tolerance * largest ? TickStatus.Accepted : TickStatus.TooFar;
    }
}
