using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <inheritdoc/>
internal sealed class AdditiveLinearisation<V> : AdditiveLinearisation
    where V : unmanaged, ILanes<V>
{
    private readonly Frame frame;
    private readonly TickRule rule;

    // Trades on a factor model take its factors, and leave this empty.
    private readonly Matrix covariance;

    public AdditiveLinearisation(Policy policy)
        : base(policy)
    {
        frame = policy.Value.Frame;
        covariance = frame.Factors is null ? frame.Covariance : default;
        frame.Volatilities.CopyTo(Volatility);
        rule = new TickRule(Arena, policy.Value, Volatility);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Locate(ReadOnlySpan<double> prices, in TickRows rows)
    {
        frame.Locate(prices, rows.Point);
        Respond<V>(rows);
    }

    [MethodImpl(AggressiveOptimization)]
    public override double Relocate(int asset, double price, in TickRows rows)
    {
        double myopicChange = frame.Relocate(asset, price, rows.Point);
        double move = rows.Point.Position[asset] - Position[asset];
        double step = move - rows.Move[asset];
        rows.Move[asset] = move;
        Response.Add<V>(asset, step, rows.Response);
        return (Math.Abs(myopicChange) + Math.Abs(step)) * rule.Bound.PerVolatility[asset];
    }

    // Inlined into a tick, this would use up the JIT's budget for inlining, and leave its own vector operations as calls.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override TickStatus? Answer(ref TickRequest request, in TickRows rows, long versionRead)
    {
        double elapsed = Elapsed(request.Time);
        SumHedge<V>(rows, elapsed);
        double error = rule.Bound.Error<V>(rows.Move, rows.Response, elapsed);
        return Conclude<V>(ref request, rows, covariance, error, versionRead);
    }

    protected override void Complete(PolicySolver solved)
    {
        rule.Measure(solved);
        rule.Bending?.AddCorrectionSlope<V>(solved.Expander.Expansion, Response);
        if (frame is LinearFrame { HasSignals: true } withSignals)
        {
            // The map from a gradient to its hedge is constant, so it is applied once here and not in each tick.
            withSignals.Hedge.ToHedge(Hedge);
            withSignals.Hedge.ToHedge(HedgeRate);
            for (int i = 0; i < frame.Count; i++)
            {
                withSignals.Hedge.ToHedge(Response.Full[i]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override TickStatus? Answer(ref TickRequest request, ReadOnlySpan<double> prices, in TickRows rows)
    {
        long versionRead = Version;
        Locate(prices, rows);
        return Answer(ref request, rows, versionRead);
    }
}
