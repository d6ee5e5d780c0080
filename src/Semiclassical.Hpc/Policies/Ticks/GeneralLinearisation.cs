using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The linearisation of a general model. Each tick evaluates the model at its own prices, in the coordinates of the solve,
/// and the reach is found by probing.
/// </summary>
internal sealed class GeneralLinearisation<V> : Linearisation
    where V : unmanaged, ILanes<V>
{
    private readonly Pool<PointLocator> locators;
    private readonly Row inverseScale;
    private TickReach reach;

    public GeneralLinearisation(Policy policy, Pool<PointLocator> locators)
        : base(policy)
    {
        this.locators = locators;
        inverseScale = Arena.Row(Position.Length);

        // The solve's ξ are the prices in units of their volatilities.
        Volatility.Fill(1);
    }

    protected override void Complete(PolicySolver solved)
    {
        Expander expander = solved.Expander;
        expander.Point.InverseScale.CopyTo(inverseScale);
        reach = expander.Evaluator.MeasureTickReach(solved.TimeLeft, expander.Point, expander.Expansion);
    }

    [MethodImpl(AggressiveOptimization)]
    protected override TickStatus? Answer(ref TickRequest request, ReadOnlySpan<double> prices, in TickRows rows)
    {
        using Pool<PointLocator>.Slot borrowed = locators.Rent();
        PointLocator locator = borrowed.Value;
        long versionRead = Version;
        if (!locator.Locate(prices, inverseScale, rows.Point))
        {
            return IsStill(versionRead) ? request.Refuse(Policy, Outcome.Invalid("state.prices", "lie outside the model's domain")) : null;
        }

        double elapsed = Elapsed(request.Time);
        Respond<V>(rows);
        SumHedge<V>(rows, elapsed);
        locator.Hedge.ToHedge(rows.Result);
        double error = reach.Error(Rows<V>.Largest(rows.Move), elapsed);
        return Conclude<V>(ref request, rows, locator.Covariance, error, versionRead);
    }
}
