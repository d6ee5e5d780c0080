namespace Semiclassical.Hpc.Research;

/// <summary>Options that name any of a backtest's assets, cut down to the assets of one fit.</summary>
internal static class Narrowing
{
    public static FitOptions For(this FitOptions options, IReadOnlySet<string> assets)
    {
        string[][] groups = [.. options.Groups.Select(group => group.Where(assets.Contains).ToArray()).Where(group => group.Length > 0)];
        int mostRelations = groups.Select(group => group.Length).DefaultIfEmpty(assets.Count).Min();
        bool hasLostEveryGroup = options.Groups.Count > 0 && groups.Length == 0;
        int? rank = options.Rank > mostRelations ? mostRelations : options.Rank;
        return options with
        {
            Processes = options.Processes.For(assets),
            Yields = options.Yields.For(assets),
            Signals = [.. options.Signals.Where(assets.Contains)],
            Groups = groups,
            Rank = hasLostEveryGroup ? 0 : rank,
        };
    }

    /// <summary>A group with none of the assets lapses.</summary>
    public static Limits For(this Limits limits, IReadOnlySet<string> assets)
    {
        IEnumerable<GroupLimit> groups = limits.Groups.Where(group => assets.Any(asset => group.Loadings[asset] != 0));
        return new()
        {
            GrossLeverage = limits.GrossLeverage,
            MinWeight = limits.MinWeight,
            MaxWeight = limits.MaxWeight,
            MinWeights = limits.MinWeights.For(assets),
            MaxWeights = limits.MaxWeights.For(assets),
            Volatility = limits.Volatility,
            MinNet = limits.MinNet,
            MaxNet = limits.MaxNet,
            Groups = [.. groups.Select(group => new GroupLimit(group.Name, group.Loadings.For(assets), group.Min, group.Max))],
        };
    }

    public static Costs For(this Costs costs, IReadOnlySet<string> assets) => costs with
    {
        Proportional = costs.Proportional.For(assets),
        PerUnit = costs.PerUnit.For(assets),
        Borrow = costs.Borrow.For(assets),
        Lot = costs.Lot.For(assets),
    };

    private static AssetValues For(this AssetValues values, IReadOnlySet<string> assets) => new(values.Named.For(assets), values.Others);

    private static Dictionary<string, T> For<T>(this IReadOnlyDictionary<string, T> named, IReadOnlySet<string> assets) =>
        named.Where(pair => assets.Contains(pair.Key)).ToDictionary();
}
