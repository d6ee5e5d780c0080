namespace Semiclassical.Hpc;

/// <summary>How a tick ended. Only an accepted tick writes holdings.</summary>
public enum TickStatus
{
    /// <summary>No solve has converged since the policy was made or reset.</summary>
    NoSolution,

    /// <summary>
    /// Before any limits, the holdings are estimated to be within <see cref="SolverOptions.TickTolerance"/> of a fresh solve.
    /// That is relative to the largest holding, with each measured by its risk: units times the price's volatility.
    /// </summary>
    Accepted,

    /// <summary>The state has moved too far from the last solve: refresh.</summary>
    TooFar,

    /// <summary>The time, a price, the wealth, a holding or a length was unusable.</summary>
    InvalidInput,

    /// <summary>
    /// A trade found no holdings within the limits: the volatility cannot be met, or no whole lots fit. A refresh will not help.
    /// </summary>
    LimitsNotMet,
}
