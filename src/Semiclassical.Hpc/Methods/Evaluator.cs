using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>An engine's scratch and warm start for one thread. After warm-up it allocates nothing, and it never throws.</summary>
internal abstract class Evaluator
{
    /// <summary>The covariance at the last point completed, where the frame has no constant one.</summary>
    public virtual Matrix? LocalCovariance => null;

    /// <summary>Whether the last solve, which converged, left work for <see cref="RefineValue"/>.</summary>
    public virtual bool ValueWaits => false;

    /// <summary>Fills what the frame could not of a point. Null if that worked.</summary>
    public virtual Outcome? Complete(Point point) => null;

    /// <summary>Fills the expansion at a point that the frame has located, for a positive time left.</summary>
    public abstract Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation);

    /// <summary>
    /// Brings the S1 of the last solve, which converged, within the tolerance, if the solve stopped short of that. False if it cannot.
    /// </summary>
    public virtual bool RefineValue(Expansion result) => true;

    /// <summary>
    /// Writes the characteristic, in prices and reduced momenta, one row for each elapsed time. The times rise
    /// from 0 to the time left, and evenly for the closed form. It may allocate. False if it cannot meet the tolerance.
    /// </summary>
    public abstract bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta);

    /// <summary>Turns a gradient of the value at the last point into the holdings that hedge it. They are the same where all is traded.</summary>
    public virtual void ToHedge(Row gradient)
    {
    }

    /// <summary>
    /// How far the last solve's gradient can be extended by a tick, for a general model, whose frame cannot say.
    /// That solve must have converged. It costs a few cold solves, unless an earlier measurement nearby still serves.
    /// </summary>
    public virtual TickReach MeasureTickReach(double timeLeft, Point point, Expansion solved) => default;

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    public virtual void Reset()
    {
    }

    /// <summary>Like <see cref="Reset"/>, but may keep what depends on the time alone and cannot change a result.</summary>
    public virtual void ForgetPrices() => Reset();
}
