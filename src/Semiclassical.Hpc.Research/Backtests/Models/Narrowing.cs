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

        // There must be fewer factors than assets.
        int? factors = options.Factors >= assets.Count ? FitOptions.AutoFactors : options.Factors;
        return options with
        {
            Processes = options.Processes.For(assets),
            Yields = options.Yields.For(assets),
            Signals = [.. options.Signals.Where(assets.Contains)],
            Factors = factors,
            Groups = groups,
            Rank = hasLostEveryGroup ? 0 : rank,
        };
    }

    public static Limits For(this Limits limits, IReadOnlySet<string> assets) => LimitDefinitions.Table.Narrow(limits, assets);

    public static Costs For(this Costs costs, IReadOnlySet<string> assets) => CostDefinitions.Table.Narrow(costs, assets);

    private static Dictionary<string, T> For<T>(this IReadOnlyDictionary<string, T> named, IReadOnlySet<string> assets) =>
        named.Where(pair => assets.Contains(pair.Key)).ToDictionary();
}
