namespace Semiclassical.Hpc;

/// <summary>A part of a <see cref="Solution"/> that can be read without allocating. Each has one entry an asset, unless it says otherwise.</summary>
public enum SolutionPart
{
    /// <inheritdoc cref="Solution.Holdings"/>
    Holdings,

    /// <inheritdoc cref="Solution.MyopicHoldings"/>
    MyopicHoldings,

    /// <summary>Units × price / wealth. There are none at zero wealth.</summary>
    Weights,

    /// <inheritdoc cref="Solution.GradS0"/>
    GradS0,

    /// <inheritdoc cref="Solution.GradS1"/>
    GradS1,

    /// <summary>The Hessian of S0 in the prices: n × n entries, a row at a time.</summary>
    HessS0,

    /// <inheritdoc cref="Solution.UnconstrainedHoldings"/>
    UnconstrainedHoldings,

    /// <summary>Four entries: S0, S1, S2 and the certainty equivalent. One that the solve did not produce is NaN.</summary>
    Values,
}
