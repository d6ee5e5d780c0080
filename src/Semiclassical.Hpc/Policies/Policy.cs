using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>The rule that turns a state into holdings: a value function, and the limits on what may be held. Immutable, and shared by threads.</summary>
internal sealed class Policy
{
    /// <exception cref="InvalidProblemException">The limits name an unknown asset, or cannot be met.</exception>
    public Policy(ValueFunction value, Limits? limits = null)
    {
        Value = value;
        Allowed = limits is null ? null : new(limits, Investment.Model.AssetNames);
        TickProjections = Allowed is { } allowed ? new(() => new(allowed)) : null;
    }

    public ValueFunction Value { get; }

    public Investment Investment => Value.Investment;

    public AllowedSet? Allowed { get; }

    /// <summary>Ticks run on any thread, so each borrows its scratch and warm start.</summary>
    public Pool<Projection>? TickProjections { get; }

    /// <summary>Why a call's state or the length of its holdings is unusable, or null.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices, double wealth, int holdings)
    {
        if (Investment.Fault(time, prices, wealth) is { } fault)
        {
            return fault;
        }

        return holdings == prices.Length ? Allowed?.Fault(prices, wealth) : Outcome.Invalid("holdings must have one entry for each asset");
    }
}
