namespace Semiclassical.Hpc.Research;

/// <summary>What became of one strategy's account. Rates are by the calendar year, and a figure that does not exist is NaN.</summary>
public sealed class StrategyResult
{
    internal StrategyResult(Account account, Market market, double rate, Benchmark benchmark)
    {
        Name = account.Name;
        History = account.History;
        RuinedOn = account.RuinedOn;
        Performance = new(account, market, rate);
        Active = benchmark.IsGiven ? new(account, market, rate, benchmark) : null;
        Assets = [.. account.Ledgers];
    }

    /// <summary>One of the names that <see cref="BacktestResult.Strategies"/> lists.</summary>
    public string Name { get; }

    /// <summary>The account on each of <see cref="BacktestResult.Dates"/>. After a ruin it holds nothing, and its wealth stands still.</summary>
    public IReadOnlyList<AccountState> History { get; }

    /// <summary>When its wealth was gone, or null if it never was.</summary>
    public DateTime? RuinedOn { get; }

    /// <summary>The wealth at the last close.</summary>
    public double FinalWealth => Performance.FinalWealth;

    /// <summary>Compounded; −1 after a ruin.</summary>
    public double AnnualReturn => Performance.AnnualReturn;

    /// <summary>The yearly volatility of wealth, as a share of it.</summary>
    public double Volatility => Performance.Volatility;

    /// <summary>The yearly return over cash, after costs, for each unit of volatility.</summary>
    public double SharpeRatio => Performance.SharpeRatio;

    /// <summary>The standard error of <see cref="SharpeRatio"/>.</summary>
    public double SharpeRatioError => Performance.SharpeRatioError;

    /// <summary>The largest share by which wealth fell below its peak.</summary>
    public double MaxDrawdown => Performance.MaxDrawdown;

    /// <summary>The yearly volatility of its return over the benchmark's. NaN if there is no benchmark.</summary>
    public double TrackingError => Active?.Volatility ?? double.NaN;

    /// <summary>That return, after costs, for each unit of tracking error.</summary>
    public double InformationRatio => Active?.SharpeRatio ?? double.NaN;

    /// <summary>The money paid in proportional costs and costs per unit.</summary>
    public double SpreadCosts => Assets.Sum(asset => asset.SpreadCosts);

    /// <summary>The money paid in price impact.</summary>
    public double ImpactCosts => Assets.Sum(asset => asset.ImpactCosts);

    internal Performance Performance { get; }

    /// <summary>Measured from the benchmark; null if there is none.</summary>
    internal Performance? Active { get; }

    /// <summary>The figures that it is judged by. Holding the benchmark is no achievement.</summary>
    internal Performance Judged => Active ?? Performance;

    /// <summary>Its profit and costs in each asset that is not a signal.</summary>
    internal IReadOnlyList<AssetLedger> Assets { get; }
}
