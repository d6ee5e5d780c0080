namespace Semiclassical.Hpc;

/// <summary>An engine's scratch and warm start for one thread. After warm-up it allocates nothing, and it never throws.</summary>
internal abstract class Evaluator
{
    /// <summary>Fills the expansion at a point that the frame has located, for a positive time left.</summary>
    public abstract Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation);

    /// <summary>
    /// Writes the characteristic, in the frame's coordinates and reduced momenta, one row for each elapsed time.
    /// The times rise evenly from 0 to the time left. It may allocate. False if it cannot meet the tolerance.
    /// </summary>
    public abstract bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta);

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    public virtual void Reset()
    {
    }
}
