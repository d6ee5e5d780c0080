using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>Which assets can be traded at today's close, and the impact of doing so. It is the same for every account.</summary>
internal sealed class Liquidity
{
    private const double TradingDays = CostSchedule.DaysInYear;

    // An asset that no model has yet takes its volatility from this many rows.
    private const int RowsOfVolatility = 63;

    private readonly Market market;
    private readonly BacktestPlan options;
    private readonly double[] factors;
    private readonly bool[] hasVolume;
    private readonly double[] lastPositiveVolumes;
    private readonly double[] dailyVolatilities;
    private readonly double[] impacts;
    private double yearsPerRow = 1 / TradingDays;
    private int row = -1;

    /// <exception cref="InvalidProblemException">An asset has no volume, or a negative one.</exception>
    public Liquidity(Market market, BacktestPlan options)
    {
        this.market = market;
        this.options = options;
        AssetValues steady = options.Costs.Volume;
        Known = options.Volumes is { } table ? new(table, market, "--volumes") : null;
        factors = Array.ConvertAll(market.Names, asset => options.Costs.Impact[asset]);
        hasVolume = Array.ConvertAll(market.Names, asset => Known is not null || steady.Others > 0 || steady.Named.ContainsKey(asset));
        Volumes = Array.ConvertAll(market.Names, asset => steady[asset]);
        lastPositiveVolumes = [.. Volumes];
        dailyVolatilities = new double[market.Count];
        impacts = new double[market.Count];
        Check();

        Dictionary<string, PriceSeries> columns = options.Volumes?.Columns.ToDictionary(column => column.Name) ?? [];
        double Usual(string asset) => columns.GetValueOrDefault(asset)?.Prices is [_, ..] given ? Sequences.Median(given.Where(volume => volume > 0)) : steady[asset];
        UsualTotalVolume = market.Traded.Sum(asset => Usual(market.Names[asset]));
    }

    /// <summary>Null unless there is a table of volumes.</summary>
    public KnownValues? Known { get; }

    /// <summary>The sum of the assets' median volumes. It is found with hindsight, and so must steer no trade.</summary>
    public double UsualTotalVolume { get; }

    public bool HasImpact => UsualTotalVolume > 0;

    /// <summary>The money traded in a day: each asset's latest, and 0 before its first.</summary>
    public double[] Volumes { get; }

    /// <summary>Whether an asset is halted or has no volume. One that is delisted is closed out regardless.</summary>
    public bool IsFrozen(int asset) =>
        market.IsHalted(row, asset) || (hasVolume[asset] && Volumes[asset] == 0 && market.RowsListed(row, asset) > 0);

    /// <summary>The money that a trade of this much money costs by moving the price.</summary>
    public double ImpactOf(int asset, double value) => impacts[asset] * value * Math.Sqrt(value);

    public void Advance(int today, FittedBook? book)
    {
        while (row < today)
        {
            row++;
            ReadVolumes();
        }

        if (!HasImpact)
        {
            return;
        }

        yearsPerRow = book?.YearsPerRow ?? yearsPerRow;
        double daysPerDecision = TradingDays * (options.Costs.Interval > 0 ? options.Costs.Interval : yearsPerRow);
        double[]? modelled = book?.At(row)?.Volatilities;
        foreach (int asset in market.Traded.Where(asset => lastPositiveVolumes[asset] > 0))
        {
            if (modelled?[asset] is > 0 and double volatility)
            {
                dailyVolatilities[asset] = volatility / Math.Sqrt(TradingDays);
            }
            else if (market.RowsListed(row, asset) > Screening.FewestSteps)
            {
                dailyVolatilities[asset] = RecentVolatility(asset);
            }

            impacts[asset] = factors[asset] * dailyVolatilities[asset] / Math.Sqrt(lastPositiveVolumes[asset] * daysPerDecision);
        }
    }

    private void ReadVolumes()
    {
        foreach ((int asset, double volume) in (Known?.At(row) ?? []).Index().Where(entry => !double.IsNaN(entry.Item)))
        {
            Volumes[asset] = volume;
            lastPositiveVolumes[asset] = volume > 0 ? volume : lastPositiveVolumes[asset];
        }
    }

    private double RecentVolatility(int asset)
    {
        double[] prices = market.Path(asset, (row + 1 - Math.Min(market.RowsListed(row, asset), RowsOfVolatility))..(row + 1));
        return prices[^1] == 0 ? 0 : Sequences.Changes(prices).StandardDeviation() / Math.Abs(prices[^1]) / Math.Sqrt(TradingDays * yearsPerRow);
    }

    private void Check()
    {
        if (Known?.Absent.Where(asset => options.Costs.Volume[asset] == 0).ToArray() is [_, ..] absent)
        {
            throw Require.Invalid($"--volumes has none for {Wording.List(absent)}; give them a --volume, or leave them out with --assets");
        }

        foreach (PriceSeries column in options.Volumes?.Columns ?? [])
        {
            if (Array.FindIndex(column.Prices, volume => volume < 0) is >= 0 and var entry)
            {
                throw Require.Invalid($"--volumes: that of '{column.Name}' on {Wording.Date(column.Dates[entry])} is negative");
            }
        }
    }
}
