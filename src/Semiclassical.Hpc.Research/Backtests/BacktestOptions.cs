namespace Semiclassical.Hpc.Research;

/// <summary>How a backtest fits and trades. The window and the periods count the rows of its <see cref="Market"/>.</summary>
internal sealed record BacktestOptions(FitOptions Fit)
{
    public const double DefaultCost = 0.0005;

    private const double DearestCost = 0.1;

    /// <summary>
    /// What the recommended account keeps to where no limit is given. A volatility alone allows any amount of a pegged price,
    /// whose risk is a jump that no window shows. With these weights, one price must move by half to ruin the account.
    /// </summary>
    public static Limits DefaultLimits { get; } = new() { Volatility = 0.2, MinWeight = -2, MaxWeight = 2 };

    /// <summary>Of constant relative risk aversion, so that holdings are in proportion to wealth.</summary>
    public Utility Utility { get; init; } = Utility.Crra(5);

    /// <summary>In years. It rolls: each decision looks this far ahead.</summary>
    public double Horizon { get; init; } = 1;

    public double Rate { get; init; }

    public double Wealth { get; init; } = 1e6;

    /// <summary>They may name any traded asset, whenever it enters or leaves.</summary>
    public Limits? Limits { get; init; }

    /// <summary>Every account pays them. Only the recommended one trades in lots. An interval of 0 stands for the time between rows.</summary>
    public Costs Costs { get; init; } = new() { Proportional = DefaultCost };

    /// <summary>The rows that each fit uses.</summary>
    public int Window { get; init; } = 252;

    /// <summary>The rows between fits.</summary>
    public int Refit { get; init; } = 21;

    /// <summary>The rows between the trades of every account but the recommended one, which decides on each row.</summary>
    public int Rebalance { get; init; } = 5;

    /// <summary>The rows from a decision to its trade.</summary>
    public int Delay { get; init; }

    public Limits RecommendedLimits => Limits ?? DefaultLimits;

    /// <exception cref="InvalidProblemException">A value is unusable, or names something that is not one of these series.</exception>
    public void Check(IReadOnlyList<PriceSeries> history)
    {
        Fit.Check(history);
        Require.Positive(Wealth, "--wealth");
        Require.NotNegative(Horizon, "--horizon");
        Require.Finite(Rate, "--rate");
        RefuseIf(Window <= Screening.FewestSteps, $"--window must be more than {Screening.FewestSteps} rows");
        RefuseIf(Refit < 1, "--refit must be at least 1 row");
        RefuseIf(Rebalance < 1, "--rebalance must be at least 1 row");
        RefuseIf(Delay < 0, "--delay must be 0 rows or more");

        string[] traded = [.. history.Select(series => series.Name).Except(Fit.Signals)];
        RefuseIf(
            traded.Any(asset => Costs.Proportional[asset] > DearestCost),
            "--cost is a share of the value traded, from 0 to 0.1; 5 bp is 0.0005");
        foreach ((string field, IEnumerable<string> names) in NamedAssets())
        {
            string? stranger = names.Except(traded).Order().FirstOrDefault();
            RefuseIf(stranger is not null, $"{field} names '{stranger}', which is not one of the traded assets");
        }
    }

    private static void RefuseIf(bool isWrong, string fault)
    {
        if (isWrong)
        {
            throw new InvalidProblemException(fault);
        }
    }

    private IEnumerable<(string Field, IEnumerable<string> Names)> NamedAssets() =>
    [
        ("costs.proportional", Costs.Proportional.Named.Keys),
        ("costs.perUnit", Costs.PerUnit.Named.Keys),
        ("costs.borrow", Costs.Borrow.Named.Keys),
        ("costs.lot", Costs.Lot.Named.Keys),
        ("limits.minWeight", RecommendedLimits.MinWeights.Keys),
        ("limits.maxWeight", RecommendedLimits.MaxWeights.Keys),
        .. RecommendedLimits.Groups.Select(group => (group.Field, group.Loadings.Named.Keys)),
    ];
}
