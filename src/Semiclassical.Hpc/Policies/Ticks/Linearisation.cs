using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// A solve's hedge, extended linearly to nearby prices and times. One thread rewrites it under a version number
/// that is odd meanwhile; a reader that sees the number change throws its work away, before it writes any holdings.
/// </summary>
internal abstract class Linearisation
{
    private readonly Matrix motion;
    private readonly Row solvedPrices;
    private readonly double tolerance;

    // A factor book may be too wide for a tick's rows to go on the stack. Null for any other.
    private readonly Pool<TickRoom>? rooms;
    private double solvedTimeLeft;
    private long version;

    protected Linearisation(Policy policy)
    {
        int n = policy.Value.Frame.Count;
        Policy = policy;
        tolerance = policy.Value.Options.TickTolerance;
        Position = Arena.Row(n);
        Hedge = Arena.Row(n);
        HedgeRate = Arena.Row(n);
        Response = new(Arena, policy.Value);
        Volatility = Arena.Row(n);
        motion = Arena.Matrix(PullMotion.Vectors, n);
        solvedPrices = Arena.Row(n);
        rooms = policy.Value.Engine.Factors is null ? null : new(() => new TickRoom(n));
    }

    public Policy Policy { get; }

    public long Version => Volatile.Read(ref version);

    /// <summary>The most threads that have been in it at once, if it lends them room, and at least one.</summary>
    public int Threads => Math.Max(rooms?.Count ?? 0, 1);

    protected Arena Arena { get; } = new();

    /// <summary>ξ at the solve.</summary>
    protected Row Position { get; }

    /// <summary>The hedge there, divided by κ.</summary>
    protected Row Hedge { get; }

    /// <summary>Its derivative in time.</summary>
    protected Row HedgeRate { get; }

    /// <summary>Its derivatives in ξ.</summary>
    protected Response Response { get; }

    /// <summary>The volatility of each ξ, which turns an exposure into a risk.</summary>
    protected Row Volatility { get; }

    public static Linearisation For(Policy policy) => Simd.Bits switch
    {
        512 => For<Lanes512>(policy),
        256 => For<Lanes256>(policy),
        _ => For<Lanes128>(policy),
    };

    /// <summary>Makes room for this many threads, so that their ticks do not allocate.</summary>
    public void Reserve(int threads)
    {
        rooms?.Reserve(threads);
        Response.Reserve(threads);
    }

    /// <summary>Takes over a converged solve.</summary>
    public void Capture(Trader trader)
    {
        PolicySolver solved = trader.Solver;
        Expansion terms = solved.Expander.Expansion;
        Interlocked.Increment(ref version);
        solvedTimeLeft = solved.TimeLeft;
        solved.Expander.Point.Position.CopyTo(Position);
        solved.Expander.Point.Prices.CopyTo(solvedPrices);
        terms.GradientRate.CopyTo(HedgeRate);
        Response.Capture(terms);
        trader.Motion.Storage.CopyTo(motion);
        for (int i = 0; i < Hedge.Length; i++)
        {
            Hedge[i] = terms.Gradient(i);
        }

        Complete(solved);
        Interlocked.Increment(ref version);
    }

    /// <summary>Whether all that was read since a version was taken belongs to one solve.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsStill(long versionRead)
    {
        Volatile.ReadBarrier();
        return (versionRead & 1) == 0 && versionRead == Version;
    }

    /// <summary>False if the data changed under the reader.</summary>
    public bool TryReadPrices(Span<double> prices)
    {
        long versionRead = Version;
        solvedPrices.CopyTo(prices);
        return IsStill(versionRead);
    }

    /// <summary>Ticks or trades. Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TickStatus? Answer(ref TickRequest request, ReadOnlySpan<double> prices)
    {
        if (!Policy.Accepts(request.Time, prices, request.Wealth, request.Holdings.Length) || Policy.Investment.FirstRefused(prices) >= 0)
        {
            return Refuse(ref request, prices);
        }

        if (rooms is not null)
        {
            return AnswerInRoom(ref request, prices);
        }

        Span<double> stack = stackalloc double[Matrix.StackSize(TickRows.Count, prices.Length)];
        var rows = new TickRows(Matrix.OnStack(stack, TickRows.Count, prices.Length));
        return Answer(ref request, prices, rows);
    }

    /// <summary>Finishes a capture, and measures how far it reaches.</summary>
    protected abstract void Complete(PolicySolver solved);

    /// <summary>The same for a usable state.</summary>
    protected abstract TickStatus? Answer(ref TickRequest request, ReadOnlySpan<double> prices, in TickRows rows);

    /// <summary>How much nearer the horizon has come since the solve. A rolling one never does, so the solve does not age.</summary>
    [MethodImpl(AggressiveInlining)]
    protected double Elapsed(double time) => solvedTimeLeft - Policy.Investment.TimeLeft(time);

    /// <summary>Fills the move and the response, from a located point.</summary>
    [MethodImpl(AggressiveInlining)]
    protected void Respond<V>(in TickRows rows)
        where V : unmanaged, ILanes<V>
    {
        Rows<V>.AddScaled(rows.Point.Position, -1, Position, rows.Move);
        Response.Write(rows.Move, rows.Response);
    }

    /// <summary>Writes the hedge, as the rows' result.</summary>
    [MethodImpl(AggressiveInlining)]
    protected void SumHedge<V>(in TickRows rows, double elapsed)
        where V : unmanaged, ILanes<V>
    {
        Row atSolve = Hedge;
        Row rate = HedgeRate;
        Row response = rows.Response;
        Row hedge = rows.Result;
        for (int i = 0; i < hedge.Length; i += V.Count)
        {
            hedge.Store(i, V.MultiplyAdd(rate.Load<V>(i), V.All(elapsed), atSolve.Load<V>(i) + response.Load<V>(i)));
        }
    }

    /// <summary>Goes from the hedge to the answer, given a bound on its error in risk. Null if the data changed under the reader.</summary>
    [MethodImpl(AggressiveInlining)]
    protected TickStatus? Conclude<V>(ref TickRequest request, in TickRows rows, Matrix covariance, double error, long versionRead)
        where V : unmanaged, ILanes<V>
    {
        double kappa = Policy.Value.Frame.Investor.Kappa;
        double largestRisk = AddMyopic<V>(rows, kappa, request.IsTrade ? Policy.HedgeShare : 1);
        if (request.IsTrade)
        {
            motion.Flat.CopyTo(rows.Motion.Storage.Flat);
        }

        if (!IsStill(versionRead))
        {
            return null;
        }

        if (!(Math.Abs(kappa) * error <= tolerance * largestRisk))
        {
            return TickStatus.TooFar;
        }

        Investment investment = Policy.Investment;
        double units = investment.UnitsPerGradient(request.Time, request.Wealth);
        var state = new Valuation(rows.Point, covariance, Policy.Locators is not null, units, request.Wealth, investment.TimeLeft(request.Time));
        return request.Answer<V>(Policy, state, rows);
    }

    private static Linearisation For<V>(Policy policy)
        where V : unmanaged, ILanes<V> =>
        policy.Locators is { } locators ? new GeneralLinearisation<V>(policy, locators) : new AdditiveLinearisation<V>(policy);

    [MethodImpl(NoInlining)]
    private TickStatus? AnswerInRoom(ref TickRequest request, ReadOnlySpan<double> prices)
    {
        using Pool<TickRoom>.Slot room = rooms!.Rent();
        return Answer(ref request, prices, room.Value.Rows);
    }

    [MethodImpl(NoInlining)]
    private TickStatus Refuse(ref TickRequest request, ReadOnlySpan<double> prices) =>
        request.Refuse(Policy, Policy.Fault(request.Time, prices, request.Wealth, request.Holdings.Length).GetValueOrDefault());

    // Turns the hedge into the exposures that keep a share of it. Returns the largest risk with all of it, or NaN if any is not finite.
    [MethodImpl(AggressiveInlining)]
    private double AddMyopic<V>(in TickRows rows, double kappa, double hedgeShare)
        where V : unmanaged, ILanes<V>
    {
        Row myopic = rows.Point.Myopic;
        Row result = rows.Result;
        Row volatility = Volatility;
        V largest = V.Zero;
        V overflow = V.Zero;
        for (int i = 0; i < result.Length; i += V.Count)
        {
            V hedge = V.All(kappa) * result.Load<V>(i);
            V risk = V.Abs(myopic.Load<V>(i) + hedge) * volatility.Load<V>(i);
            result.Store(i, V.MultiplyAdd(V.All(hedgeShare), hedge, myopic.Load<V>(i)));
            largest = V.Max(largest, risk);
            overflow |= risk - risk;
        }

        return LaneMath.Largest(largest) + overflow.Sum();
    }

    private sealed class TickRoom
    {
        private readonly Arena arena = new();

        public TickRoom(int count) => Rows = new(arena.Matrix(TickRows.Count, count));

        public TickRows Rows { get; }
    }
}
