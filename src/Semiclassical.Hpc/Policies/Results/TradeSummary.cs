using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>How a trade on the tick path went. Its numbers are NaN unless it was accepted.</summary>
public readonly struct TradeSummary
{
    private readonly Outcome failure;
    private readonly Policy? policy;
    private readonly double cost;
    private readonly double impactCost;
    private readonly double volatility;
    private readonly TradeFlags flags;

    internal TradeSummary(TickStatus status, Outcome failure = default, Policy? policy = null)
    {
        Status = status;
        this.failure = failure;
        this.policy = policy;
    }

    internal TradeSummary(double cost, double impactCost, double volatility, TradeFlags flags, Policy policy)
        : this(TickStatus.Accepted, default, policy)
    {
        this.cost = cost;
        this.volatility = volatility;
        this.impactCost = impactCost;
        this.flags = flags;
    }

    /// <summary>Whether holdings were written.</summary>
    public TickStatus Status { get; }

    /// <summary>The money that the trades cost. Borrowing fees, which accrue over time, are not in it.</summary>
    public double Cost => Status == TickStatus.Accepted ? cost : double.NaN;

    /// <summary>The part of <see cref="Cost"/> that is price impact. The rest is spread and commission.</summary>
    public double ImpactCost => Status == TickStatus.Accepted ? impactCost : double.NaN;

    /// <summary>
    /// The yearly volatility of wealth after trading, as a share of it, and measured from the benchmark if there is one.
    /// NaN where wealth is not positive.
    /// </summary>
    public double Volatility => Status == TickStatus.Accepted ? volatility : double.NaN;

    /// <summary>The share of the hedge that the solver's trades keep: 1 with no costs or limits, and less as they remove future profits.</summary>
    public double HedgeShare => Status == TickStatus.Accepted ? policy!.HedgeShare : double.NaN;

    /// <summary>The kinds of limit that bind, before any rounding to lots.</summary>
    public BindingLimits Binding => flags.Binding;

    /// <summary>
    /// The kinds of limit that are still broken, since frozen assets or the caps on turnover and participation put them out of reach.
    /// The trade goes as far toward them as it may.
    /// </summary>
    public BindingLimits Broken => flags.Broken;

    /// <summary>Whether the book stays as it is only because no trade in whole lots, and of the least size, was found within the limits.</summary>
    public bool NoLotsFit => flags.NoLotsFit;

    /// <summary>Why there are no holdings, or null if there are. Reading it may allocate.</summary>
    public string? Reason => Status switch
    {
        TickStatus.Accepted => null,
        _ when policy is not null => failure.Describe(policy.Investment.Model),
        TickStatus.TooFar => "the state has moved too far from the last solve",
        _ => "no solve has converged since the policy was made or reset",
    };

    internal Outcome Failure => failure;

    internal bool HasBenchmark => policy?.Outlook.HasBenchmark ?? false;
}
