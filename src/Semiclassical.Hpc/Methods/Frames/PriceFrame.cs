using System.Diagnostics;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A general model, which no change of variable gives a constant covariance. Each solve takes ξ to be the prices in units of their
/// volatilities at its own point. A <see cref="PointLocator"/> completes each point, and the model is never simulated.
/// </summary>
internal sealed class PriceFrame(MarketModel model, Investor investor, LinearAlgebra algebra) : Frame(model, investor, algebra)
{
    public override void Locate(ReadOnlySpan<double> prices, Point point) => prices.CopyTo(point.Prices);

    public override double Relocate(int asset, double price, Point point) => throw new UnreachableException();

    public override void WriteDriftSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope) => throw new UnreachableException();

    public override double Price(int asset, double position) => position;

    public override double Scale(int asset, double price) => 1;

    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, Row edge) =>
        throw new UnreachableException();

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) => throw new UnreachableException();
}
