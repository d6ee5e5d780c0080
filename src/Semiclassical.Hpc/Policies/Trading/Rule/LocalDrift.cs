using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The excess drift θ = e/σ at a point, and its slopes. A general model's are those that it would have if it were written as a separable
/// one, so that a market trades the same either way. For one thread; it allocates nothing.
/// </summary>
internal sealed class LocalDrift(ValueFunction value)
{
    private readonly Frame frame = value.Frame;
    private readonly PointLocator? locator = value is { Frame: PriceFrame, Engine: GeneralEngine engine } ? new(engine) : null;

    /// <summary>Whether the value's derivatives are in prices of a fixed scale, and so lack the terms from σ's own slope.</summary>
    public bool HasFixedScale => locator is not null;

    /// <summary>Writes θ, which for a signal is its whole drift.</summary>
    public void Write(Point point, Row excessDrift)
    {
        if (locator is not null)
        {
            locator.Locate(point.Prices, point.InverseScale, point);
            locator.Excess.CopyTo(excessDrift);
        }
        else if (frame is LinearFrame linear)
        {
            Kernels.TimesColumn(linear.ExcessGain, point.Position, excessDrift);
            TensorPrimitives.Add<double>(excessDrift, linear.ExcessOffset, excessDrift);
        }
        else
        {
            frame.Correlate(point.Myopic, excessDrift);
        }
    }

    /// <summary>Writes the slopes of θ and of log σ: entry (i, j) is the derivative of asset i's in ξ_j.</summary>
    public void WriteSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope)
    {
        if (locator is null)
        {
            frame.WriteDriftSlopes(point, sharpeSlope, scaleSlope);
            return;
        }

        locator.Locate(point.Prices, point.InverseScale, point);
        locator.WriteSlopes(sharpeSlope, scaleSlope);
        for (int i = 0; i < frame.Count; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(scaleSlope[i], -locator.Excess[i], sharpeSlope[i], sharpeSlope[i]);
        }
    }
}
