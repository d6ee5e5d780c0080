using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Problems;

/// <summary>Bounds on one sum over the weights, with the names that the problem file gives them.</summary>
internal sealed class LimitRow(BindingLimits kind, Row loadings, double? lower, double? upper, string lowerName, string upperName)
{
    public BindingLimits Kind => kind;

    public Row Loadings => loadings;

    public double Lower { get; } = lower ?? double.NegativeInfinity;

    public double Upper { get; } = upper ?? double.PositiveInfinity;

    /// <summary>The name of the upper bound for a positive side, and otherwise of the lower.</summary>
    public string Name(double side) => side > 0 ? upperName : lowerName;
}
