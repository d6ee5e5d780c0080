namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The linearisation of a model whose frame has a constant covariance. Its myopic holdings and its response are then sums
/// over the assets, so a new price for one asset changes each by one row of a matrix.
/// </summary>
internal abstract class AdditiveLinearisation(Policy policy) : Linearisation(policy)
{
    /// <summary>Fills the point, the move and the response at usable prices, in O(n²).</summary>
    public abstract void Locate(ReadOnlySpan<double> prices, in TickRows rows);

    /// <summary>Gives one asset of located rows a new price, in O(n). Returns the size of the change, which sets its rounding error.</summary>
    public abstract double Relocate(int asset, double price, in TickRows rows);

    /// <summary>Ticks or trades from rows that were located under a version. It leaves them located. Null if the version has changed.</summary>
    public abstract TickStatus? Answer(ref TickRequest request, in TickRows rows, long versionRead);
}
