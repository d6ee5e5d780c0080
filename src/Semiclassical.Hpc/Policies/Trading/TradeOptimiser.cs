using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Chooses what to trade under limits and costs. It starts each time from its last result.
/// For one thread at a time; it allocates nothing but to explain.
/// </summary>
internal abstract class TradeOptimiser
{
    /// <summary>The program of the last trade.</summary>
    public abstract ConvexProgram Program { get; }

    /// <summary>The exposures that it chose.</summary>
    public abstract Row Solution { get; }

    public static TradeOptimiser For(Policy policy) => Simd.Bits switch
    {
        512 => new TradeOptimiser<Lanes512>(policy),
        256 => new TradeOptimiser<Lanes256>(policy),
        _ => new TradeOptimiser<Lanes128>(policy),
    };

    /// <summary>Checks the input, and writes the units to move to if there are any.</summary>
    /// <param name="state">The prices and wealth.</param>
    /// <param name="target">The myopic exposures plus the hedge's share of the hedge. They are spent.</param>
    /// <param name="motion">How the model's pull moves.</param>
    /// <param name="held">The units held.</param>
    /// <param name="inputs">What the caller changes of the policy's own forecasts, volumes and frozen assets.</param>
    /// <param name="holdings">The units to move to.</param>
    public abstract TradeSummary Trade(
        in Valuation state, Row target, in PullMotion motion, ReadOnlySpan<double> held, in TradeInputs inputs, Span<double> holdings);

    /// <summary>The reasons for the last trade, which must have been accepted at this state.</summary>
    /// <param name="state">The prices and wealth.</param>
    /// <param name="excessDrift">θ: the model's expected return on each exposure.</param>
    public abstract TradeReasons Explain(in Valuation state, Row excessDrift);

    /// <summary>Gets ready to <see cref="Build"/> books at a state, given the noise of the model's pull.</summary>
    public abstract void PrepareToBuild(in Valuation state, Row noise);

    /// <summary>Writes the exposures that a pull leads to from cash, under the limits on weights and the spread. False if there are none.</summary>
    public abstract bool Build(Row pull, Row exposures);

    /// <summary>Writes the exposures that it leads to with no limits or costs.</summary>
    public abstract void BuildFreely(Row pull, Row exposures);

    /// <summary>Makes the next call start from cold.</summary>
    public abstract void Reset();
}
