using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>One trade's inputs: the caller's where it gives any, and otherwise the policy's own.</summary>
internal sealed class CheckedInputs(Arena arena, Policy policy)
{
    private readonly Matrix givenReturns = arena.Matrix(policy.Outlook.Forecasts.Count, policy.Investment.Model.Count);
    private readonly Row givenVolumes = arena.Row(policy.Investment.Model.Count);
    private readonly Row givenFrozen = arena.Row(policy.Investment.Model.Count);

    /// <summary>The units held.</summary>
    public Row Held { get; } = arena.Row(policy.Investment.Model.Count);

    /// <summary>A row for each forecast, with zeros at the signals.</summary>
    public Matrix Returns { get; private set; }

    /// <inheritdoc cref="CostSchedule.Volume"/>
    public Row Volumes { get; private set; }

    public bool HasVolumes { get; private set; }

    /// <summary>1 for a frozen asset, and otherwise 0.</summary>
    public Row Frozen { get; private set; }

    public bool HasFrozen { get; private set; }

    public double RiskScale { get; private set; }

    private MarketModel Model => policy.Investment.Model;

    /// <summary>Takes a trade's inputs, and returns why they are unusable, or null.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Outcome? Take(ReadOnlySpan<double> held, in TradeInputs inputs)
    {
        RiskScale = inputs.RiskScale;
        if (RiskScale is not (> 0 and < double.PositiveInfinity))
        {
            return Outcome.Invalid("riskScale", "must be a positive, finite number");
        }

        if (MarketState.HoldingsFault(held, Model) is { } fault)
        {
            return fault;
        }

        held.CopyTo(Held);
        Returns = policy.Outlook.Returns;
        Volumes = policy.Costs.Volume;
        HasVolumes = policy.Costs.HasVolumes;
        Frozen = policy.Frozen;
        HasFrozen = policy.HasFrozen;
        bool isPlain = inputs.Forecasts.IsEmpty && inputs.Volumes.IsEmpty && inputs.Frozen.IsEmpty && !policy.Allowed.CapsParticipation;
        return isPlain ? null : TakeForecasts(inputs.Forecasts) ?? TakeFrozen(inputs.Frozen) ?? TakeVolumes(inputs.Volumes) ?? MissingVolume();
    }

    private Outcome? TakeForecasts(ReadOnlySpan<double> returns)
    {
        if (returns.IsEmpty)
        {
            return null;
        }

        if (returns.Length != givenReturns.Rows * Model.Count)
        {
            return Outcome.Invalid("forecasts", "must have one entry for each asset, for each of the problem's forecasts");
        }

        Returns = givenReturns;
        for (int forecast = 0; forecast < givenReturns.Rows; forecast++)
        {
            Row row = givenReturns[forecast];
            CopyTraded(returns.Slice(forecast * Model.Count, Model.Count), row, atSignals: 0);
            for (int i = 0; i < row.Length; i++)
            {
                if (!double.IsFinite(row[i]))
                {
                    return Outcome.Invalid("forecasts", policy.Outlook.NotFinite[forecast], i);
                }
            }
        }

        return null;
    }

    private Outcome? TakeVolumes(ReadOnlySpan<double> volumes)
    {
        if (volumes.IsEmpty)
        {
            return null;
        }

        if (volumes.Length != Model.Count)
        {
            return Outcome.Invalid("volumes", "must have one entry for each asset");
        }

        if (policy.Costs.Interval == 0)
        {
            return Outcome.Invalid("volumes", "need costs.interval, the time in which a trade is made");
        }

        Volumes = givenVolumes;
        HasVolumes = true;
        CopyTraded(volumes, givenVolumes, atSignals: double.PositiveInfinity);
        for (int i = 0; i < volumes.Length; i++)
        {
            // A halted asset has no volume to report.
            givenVolumes[i] = Frozen[i] != 0 && double.IsNaN(givenVolumes[i]) ? 0 : givenVolumes[i];
            if (!(givenVolumes[i] >= 0))
            {
                return Outcome.Invalid("volumes", "the volume must be a number that is not negative", i);
            }
        }

        return null;
    }

    private Outcome? TakeFrozen(ReadOnlySpan<bool> frozen)
    {
        if (frozen.IsEmpty)
        {
            return null;
        }

        if (frozen.Length != Model.Count)
        {
            return Outcome.Invalid("frozen", "must have one entry for each asset");
        }

        Frozen = givenFrozen;
        HasFrozen = false;
        for (int i = 0; i < frozen.Length; i++)
        {
            givenFrozen[i] = frozen[i] ? 1 : 0;
            HasFrozen |= givenFrozen[i] != 0;
        }

        return null;
    }

    // A cap on participation must not lapse in silence.
    private Outcome? MissingVolume()
    {
        for (int i = 0; i < Model.Count && policy.Allowed.CapsParticipation; i++)
        {
            bool needsVolume = policy.Allowed.Participation[i] is > 0 and < double.PositiveInfinity && Frozen[i] == 0;
            if (needsVolume && double.IsInfinity(Volumes[i]))
            {
                return Outcome.Invalid("limits.participation", "it is a share of costs.volume, which is not given", i);
            }
        }

        return null;
    }

    private void CopyTraded(ReadOnlySpan<double> values, Row row, double atSignals)
    {
        values.CopyTo(row);
        foreach (int signal in Model.Signals)
        {
            row[signal] = atSignals;
        }
    }
}
