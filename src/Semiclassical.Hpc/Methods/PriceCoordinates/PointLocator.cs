using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// What <see cref="Frame.Locate"/> cannot do for a general model, whose covariance moves with the prices: it evaluates the model
/// exactly at any prices, in the coordinates of a given solve. One thread uses it at a time. It neither allocates nor throws.
/// </summary>
internal sealed class PointLocator
{
    private readonly Arena arena = new();
    private readonly LocalMarket market;

    public PointLocator(GeneralEngine engine) => market = new LocalMarket(arena, engine.Frame, engine.Formula);

    /// <summary>The covariance of ξ at the last point located.</summary>
    public Matrix Covariance => market.Covariance;

    /// <summary>The excess drift of ξ there.</summary>
    public Row Excess => market.Excess;

    /// <summary>The hedge of the signals there.</summary>
    public SignalHedge Hedge => market.Hedge;

    /// <summary>Fills a point in the coordinates ξ = x × inverseScale. False outside the model's domain.</summary>
    public bool Locate(ReadOnlySpan<double> prices, ReadOnlySpan<double> inverseScale, Point point)
    {
        for (int i = 0; i < prices.Length; i++)
        {
            // Each scale is read once, so the point is consistent even if a writer is changing them.
            double inverse = inverseScale[i];
            market.SetUnit(i, 1 / inverse);
            point.Prices[i] = prices[i];
            point.InverseScale[i] = inverse;
            point.Position[i] = prices[i] * inverse;
            point.Slope[i] = 0;
        }

        if (!market.MoveTo(point.Position, 0))
        {
            return false;
        }

        market.Myopic.CopyTo(point.Myopic);
        return true;
    }

    /// <summary>Writes the derivatives in ξ of the excess drift and of the log of the volatility, at the last point located.</summary>
    public void WriteSlopes(Matrix excessSlope, Matrix scaleSlope)
    {
        market.WriteExcessSlope(excessSlope);
        market.WriteScaleSlope(scaleSlope);
    }
}
