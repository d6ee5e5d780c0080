using System.Diagnostics;

namespace Semiclassical.Hpc;

/// <summary>A general model, which no change of variable gives a constant covariance. Its evaluator completes each point, and it is never simulated.</summary>
internal sealed unsafe class PriceFrame(int count, Investor investor, LinearAlgebra algebra) : Frame(count, investor, algebra)
{
    public override void Locate(ReadOnlySpan<double> prices, Point point) => prices.CopyTo(new Span<double>(point.Prices, Count));

    public override double Price(int asset, double position) => position;

    public override double Scale(int asset, double price) => 1;

    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, double* edge) => throw new UnreachableException();

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) => throw new UnreachableException();
}
