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

    public double TradingCosts { get; set; }

    public double BorrowingFees { get; set; }

    public double Profit => PriceGains + Income - TradingCosts - BorrowingFees;
}

/// <summary>One strategy's cash and holdings. On each row it is opened, may trade, and is closed. Once its wealth is gone it holds nothing.</summary>
internal sealed class Account(string name, Market market, BacktestPlan options)
{
    private const int MostPasses = 100;

    private readonly List<AccountState> history = [];
    private readonly AssetLedger[] ledgers = Array.ConvertAll(market.Names, asset => new AssetLedger(asset));
    private readonly double[] proportionalCosts = Array.ConvertAll(market.Names, asset => options.Costs.Proportional[asset]);
    private readonly double[] costsPerUnit = Array.ConvertAll(market.Names, asset => options.Costs.PerUnit[asset]);
    private readonly double[] borrowingRates = Array.ConvertAll(market.Names, asset => options.Costs.Borrow[asset]);
    private double cash = options.Wealth;
    private double peak = options.Wealth;

    // Of the row that is open.
    private int row;
    private double wealthAtOpen;
    private double valueTraded;
    private double paid;

    public string Name => name;

    public double OpeningWealth => options.Wealth;

    /// <summary>The units of each of the market's assets. A trade replaces the array, and never changes it.</summary>
    public double[] Holdings { get; private set; } = new double[market.Count];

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
        if (history.Count > 0 && RuinedOn is null)
        {
            Accrue();
        }

        wealthAtOpen = Wealth;
    }

    /// <summary>A halted asset stays as it is held, whatever is asked.</summary>
    public void TradeTo(double[] wanted)
    {
        double[] units = [.. wanted.Select((asked, asset) => market.IsHalted(row, asset) ? Holdings[asset] : asked)];
        foreach (int asset in market.Traded)
        {
            double value = (units[asset] - Holdings[asset]) * Prices[asset];
            double cost = CostOf(asset, units[asset]);
            cash -= value + cost;
            valueTraded += Math.Abs(value);
            paid += cost;
            ledgers[asset].TradingCosts += cost;
        }

        Holdings = units;
    }

    /// <summary>Trades to so many units for each unit of the wealth that the trade's cost leaves.</summary>
    public void TradeInProportion(double[] unitsPerWealth)
    {
        double[] UnitsAt(double wealth) => Array.ConvertAll(unitsPerWealth, units => units * wealth);
        double left = Wealth;
        double tried = double.NaN;
        for (int pass = 0; pass < MostPasses && left > 0 && left != tried; pass++)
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
        double[] values = [.. Holdings.Zip(Prices, (units, price) => units * price)];
        history.Add(new()
        {
            Row = row,
            Date = market.Dates[row],
            Wealth = wealth,
            Drawdown = 1 - (wealth / peak),
            GrossExposure = Share(values.Sum(Math.Abs)),
            NetExposure = Share(values.Sum()),
            Turnover = Share(valueTraded),
            Costs = paid,
            Holdings = Holdings,
        });
    }

    private double CostOf(double[] units) => market.Traded.Sum(asset => market.IsHalted(row, asset) ? 0 : CostOf(asset, units[asset]));

    private double CostOf(int asset, double units) =>
        Math.Abs(units - Holdings[asset]) * ((proportionalCosts[asset] * Math.Abs(Prices[asset])) + costsPerUnit[asset]);

    private void Accrue()
    {
        double years = market.YearsInto(row);
        double[] before = market.Prices(row - 1);
        cash *= Math.Exp(options.Rate * years);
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
