using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>How a trade on the tick path went. Its numbers are NaN unless it was accepted.</summary>
public readonly struct TradeSummary
{
    private readonly Outcome failure;
    private readonly Policy? policy;
    private readonly double cost;
    private readonly double volatility;

    internal TradeSummary(TickStatus status, Outcome failure = default, Policy? policy = null)
    {
        Status = status;
        this.failure = failure;
        this.policy = policy;
    }

    internal TradeSummary(double cost, double volatility, BindingLimits binding, Policy policy)
        : this(TickStatus.Accepted, default, policy)
    {
        this.cost = cost;
        this.volatility = volatility;
        Binding = binding;
    }

    /// <summary>Whether holdings were written.</summary>
    public TickStatus Status { get; }

    /// <summary>The money that the trades cost. Borrowing fees, which accrue over time, are not in it.</summary>
    public double Cost => Status == TickStatus.Accepted ? cost : double.NaN;

    /// <summary>The yearly volatility of wealth after trading, as a share of it. NaN where wealth is not positive.</summary>
    public double Volatility => Status == TickStatus.Accepted ? volatility : double.NaN;

    /// <summary>The share of the hedge that the solver's trades keep: 1 with no costs or limits, and less as they remove future profits.</summary>
    public double HedgeShare => Status == TickStatus.Accepted ? policy!.HedgeShare : double.NaN;

    /// <summary>The kinds of limit that bind, before any rounding to lots.</summary>
    public BindingLimits Binding { get; }

    /// <summary>Why there are no holdings, or null if there are. Reading it may allocate.</summary>
    public string? Reason => Status switch
    {
        TickStatus.Accepted => null,
        _ when policy is not null => failure.Describe(policy.Investment.Model),
        TickStatus.TooFar => "the state has moved too far from the last solve",
        _ => "no solve has converged since the policy was made or reset",
    };

    internal Outcome Failure => failure;
}
