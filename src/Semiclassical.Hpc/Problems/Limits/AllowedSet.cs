using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// Limits laid out for one model, as bounds on each weight and on rows of sums of them, and known to allow some weights.
/// The first row is the gross exposure. A missing bound is infinite, and a signal's bounds are zero. Immutable.
/// </summary>
internal sealed class AllowedSet
{
    private readonly Arena arena = new();
    private readonly MarketModel model;
    private readonly List<LimitRow> rows;

    /// <exception cref="InvalidProblemException">The limits name an asset that the model does not trade, or cannot be met together.</exception>
    public AllowedSet(Limits? limits, MarketModel model)
    {
        this.model = model;
        IsLimited = limits is not null;
        limits ??= new();
        Traded = arena.Row(((AssetValues)1).For(model, ""));
        Lower = arena.Row(new AssetValues(limits.MinWeights, limits.MinWeight ?? double.NegativeInfinity).For(model, "limits.minWeight"));
        Upper = arena.Row(new AssetValues(limits.MaxWeights, limits.MaxWeight ?? double.PositiveInfinity).For(model, "limits.maxWeight"));
        Volatility = limits.Volatility ?? double.PositiveInfinity;
        Turnover = limits.Turnover ?? double.PositiveInfinity;
        Participation = arena.Row(new AssetValues(limits.Participations, limits.Participation ?? double.PositiveInfinity).For(model, "limits.participation"));
        CapsParticipation = limits.Participation is not null || limits.Participations.Count > 0;
        Slack = limits.Slack;

        Row grossLoadings = limits.GrossLeverage is null ? arena.Row(model.Count) : Traded;
        rows = [new(BindingLimits.GrossLeverage, grossLoadings, null, limits.GrossLeverage, "", "grossLeverage")];
        if (limits.MinNet is not null || limits.MaxNet is not null)
        {
            rows.Add(new(BindingLimits.Net, Traded, limits.MinNet, limits.MaxNet, "minNet", "maxNet"));
        }

        foreach (GroupLimit group in limits.Groups)
        {
            Row loadings = arena.Row(group.Loadings.For(model, group.Field.Then("loadings")));
            rows.Add(new(BindingLimits.Group, loadings, group.Min, group.Max, $"min of group '{group.Name}'", $"max of group '{group.Name}'"));
        }

        LimitConflicts.Check(this);
    }

    /// <summary>Whether there are limits at all. Signals are held at zero without them too.</summary>
    public bool IsLimited { get; }

    /// <summary>1 for a traded asset, and 0 for a signal.</summary>
    public Row Traded { get; }

    public Row Lower { get; }

    public Row Upper { get; }

    public double Volatility { get; }

    public double Turnover { get; }

    /// <summary>The largest share of each asset's volume that one trade may take.</summary>
    public Row Participation { get; }

    public bool CapsParticipation { get; }

    /// <summary>Whether one trade may have to stop short of where the next would go on.</summary>
    public bool CapsTrades => CapsParticipation || double.IsFinite(Turnover);

    /// <inheritdoc cref="Limits.Slack"/>
    public double? Slack { get; }

    public List<LimitRow> Rows => rows;

    /// <summary>The name of an asset's upper (1) or lower (−1) bound.</summary>
    public string BoundName(int asset, int side) => $"{(side > 0 ? "maxWeight" : "minWeight")} of '{model.AssetNames[asset]}'";

    public string ParticipationName(int asset) => $"participation of '{model.AssetNames[asset]}'";

    /// <summary>Why the limits mean nothing, or cannot be met, in a state.</summary>
    public InputFault? Fault(ReadOnlySpan<double> prices, double wealth)
    {
        if (!IsLimited)
        {
            return null;
        }

        for (int i = 0; i < prices.Length; i++)
        {
            if (prices[i] == 0 && (Lower[i] > 0 || Upper[i] < 0))
            {
                return new("limits", "at a price of zero the weight can only be zero", i);
            }
        }

        GC.KeepAlive(arena);
        return wealth > 0 ? null : new("state.wealth", "must be positive where there are limits");
    }

    /// <summary>
    /// Refuses a sum that must be exact but can change only by lots: the book would stand still, since hardly any trade meets it.
    /// </summary>
    /// <exception cref="InvalidProblemException">There is such a sum.</exception>
    public void RequireRoomFor(CostSchedule costs)
    {
        foreach (LimitRow row in rows.Where(row => row.Lower == row.Upper))
        {
            int[] members = [.. Enumerable.Range(0, model.Count).Where(asset => row.Loadings[asset] != 0)];
            if (members.Length > 1 && members.All(asset => costs.Lot[asset] > 0))
            {
                throw Require.Conflict(
                    "limits", $"limits.{row.Name(-1)} equals {row.Name(1)}, which whole lots (costs.lot) cannot meet; leave room for a lot");
            }
        }

        GC.KeepAlive(costs);
    }

    /// <summary>A program with these rows' bounds, for the caller to fill.</summary>
    public ConvexProgram CreateProgram(Arena owner)
    {
        var program = new ConvexProgram(owner, model.Count, rows.Count) { Inert = model.Signals };
        WriteRowBounds(program);
        return program;
    }

    public void WriteRowBounds(ConvexProgram program)
    {
        foreach ((int index, LimitRow row) in rows.Index())
        {
            program.RowLower[index] = row.Lower;
            program.RowUpper[index] = row.Upper;
        }
    }
}
