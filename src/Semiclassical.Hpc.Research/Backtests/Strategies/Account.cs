using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>What one asset made for an account, and cost it, in money.</summary>
internal sealed class AssetLedger(string name)
{
    public string Name => name;

    /// <summary>From changes in its price.</summary>
    public double PriceGains { get; set; }

    /// <summary>Dividends and yields received, less those paid on short positions.</summary>
    public double Income { get; set; }

    /// <summary>Proportional costs, and costs per unit.</summary>
    public double SpreadCosts { get; set; }

    public double ImpactCosts { get; set; }

    public double TradingCosts => SpreadCosts + ImpactCosts;

    public double BorrowingFees { get; set; }

    public double Profit => PriceGains + Income - TradingCosts - BorrowingFees;
}

/// <summary>One strategy's cash and holdings. On each row it is opened, may trade, and is closed. Once its wealth is gone it holds nothing.</summary>
internal sealed class Account(string name, Venue venue, BacktestPlan options)
{
    private const int MostPasses = 100;

    // The wealth that a trade's cost leaves is found to this share of itself.
    private const double Settled = 1e-15;

    private readonly Market market = venue.Market;
    private readonly List<AccountState> history = [];
    private readonly AssetLedger[] ledgers = Array.ConvertAll(venue.Market.Names, asset => new AssetLedger(asset));
    private readonly double[] proportionalCosts = Array.ConvertAll(venue.Market.Names, asset => options.Costs.Proportional[asset]);
    private readonly double[] costsPerUnit = Array.ConvertAll(venue.Market.Names, asset => options.Costs.PerUnit[asset]);
    private readonly double[] borrowingRates = Array.ConvertAll(venue.Market.Names, asset => options.Costs.Borrow[asset]);
    private double cash = options.Wealth;
    private double peak = options.Wealth;

    // Of the row that is open.
    private int row;
    private double wealthAtOpen;
    private double valueTraded;
    private double paid;
    private double paidInImpact;

    public string Name => name;

    public double OpeningWealth => options.Wealth;

    /// <summary>The units of each of the market's assets. A trade replaces the array, and never changes it.</summary>
    public double[] Holdings { get; private set; } = new double[venue.Market.Count];

    public double Wealth => cash + TensorPrimitives.Dot<double>(Holdings, Prices);

    public IReadOnlyList<AccountState> History => history;

    /// <summary>One for each asset that is not a signal.</summary>
    public IEnumerable<AssetLedger> Ledgers => market.Traded.Select(asset => ledgers[asset]);

    public DateTime? RuinedOn { get; private set; }

    private double[] Prices => market.Prices(row);

    /// <summary>Moves on to a row: cash earns interest, and holdings their gains and income, less any borrowing fees.</summary>
    public void Open(int today)
    {
        row = today;
        valueTraded = 0;
        paid = 0;
        paidInImpact = 0;
        if (history.Count > 0 && RuinedOn is null)
        {
            Accrue();
        }

        wealthAtOpen = Wealth;
    }

    /// <summary>An asset that cannot be traded today stays as it is held, whatever is asked.</summary>
    public void TradeTo(double[] wanted)
    {
        double[] units = [.. Holdings];
        foreach (int asset in AssetsToTrade(wanted))
        {
            double value = (wanted[asset] - Holdings[asset]) * Prices[asset];
            (double spread, double impact) = CostsOf(asset, wanted[asset]);
            units[asset] = wanted[asset];
            cash -= value + spread + impact;
            valueTraded += Math.Abs(value);
            paid += spread + impact;
            paidInImpact += impact;
            ledgers[asset].SpreadCosts += spread;
            ledgers[asset].ImpactCosts += impact;
        }

        Holdings = units;
    }

    /// <summary>Trades to so many units for each unit of the wealth that the trade's cost leaves.</summary>
    public void TradeInProportion(double[] unitsPerWealth)
    {
        double[] UnitsAt(double wealth) => Vectors.Scale(unitsPerWealth, wealth);
        double left = Wealth;
        double tried = double.NaN;
        for (int pass = 0; pass < MostPasses && left > 0 && !(Math.Abs(left - tried) <= Settled * left); pass++)
        {
            tried = left;
            left = Wealth - CostOf(UnitsAt(tried));
        }

        TradeTo(UnitsAt(tried));
    }

    /// <summary>Records the row.</summary>
    public void Close()
    {
        double wealth = Wealth;
        if (!(wealth > 0))
        {
            RuinedOn ??= market.Dates[row];
            Holdings = new double[market.Count];
            cash = wealth;
        }

        peak = Math.Max(peak, wealth);
        double Share(double value) => value == 0 ? 0 : value / (wealth > 0 ? wealth : wealthAtOpen);
        double[] values = Vectors.Multiply(Holdings, Prices);
        history.Add(new()
        {
            Row = row,
            Date = market.Dates[row],
            Wealth = wealth,
            Drawdown = 1 - (wealth / peak),
            GrossExposure = Share(TensorPrimitives.SumOfMagnitudes<double>(values)),
            NetExposure = Share(values.Sum()),
            Turnover = Share(valueTraded),
            Costs = paid,
            Impact = paidInImpact,
            Units = Holdings,
        });
    }

    private int[] AssetsToTrade(double[] units) =>
        Array.FindAll(market.Traded, asset => units[asset] != Holdings[asset] && !venue.Liquidity.IsFrozen(asset));

    private double CostOf(double[] units) => AssetsToTrade(units).Select(asset => CostsOf(asset, units[asset])).Sum(cost => cost.Spread + cost.Impact);

    private (double Spread, double Impact) CostsOf(int asset, double units)
    {
        double traded = Math.Abs(units - Holdings[asset]);
        double value = traded * Math.Abs(Prices[asset]);
        return ((proportionalCosts[asset] * value) + (costsPerUnit[asset] * traded), venue.Liquidity.ImpactOf(asset, value));
    }

    private void Accrue()
    {
        double years = market.YearsInto(row);
        double[] before = market.Prices(row - 1);
        cash *= market.CashGrowth(row, options.Rate);
        foreach (int asset in market.Traded)
        {
            double units = Holdings[asset];
            double income = units * market.Income(row, asset);
            double fee = Math.Max(-units, 0) * Math.Abs(before[asset]) * borrowingRates[asset] * years;
            cash += income - fee;
            paid += fee;
            ledgers[asset].PriceGains += units * (Prices[asset] - before[asset]);
            ledgers[asset].Income += income;
            ledgers[asset].BorrowingFees += fee;
        }
    }
}
