using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// What the model promised for the recommended account's holdings, against what they earned. Both are after costs.
/// With a benchmark both are measured from it, so that the Sharpe ratio is the information ratio, and the volatility the tracking error.
/// </summary>
public sealed class Verdict
{
    // A difference of this many standard errors is more than luck.
    private const double Significant = 2;

    private readonly string beyond;

    private Verdict(Finding finding, double promisedSharpeRatio, double promisedVolatility, StrategyResult account)
    {
        Finding = finding;
        PromisedSharpeRatio = promisedSharpeRatio;
        PromisedVolatility = promisedVolatility;
        Realised = account.Judged;
        beyond = account.Active is null ? "" : ", against the benchmark";
    }

    /// <summary>What the record shows.</summary>
    public Finding Finding { get; }

    /// <summary>The Sharpe ratio that the fitted models expected of the holdings. NaN if nothing was held.</summary>
    public double PromisedSharpeRatio { get; }

    /// <summary>The yearly volatility that they expected, as a share of wealth.</summary>
    public double PromisedVolatility { get; }

    /// <summary>The finding in a sentence or two.</summary>
    public string Text => Finding switch
    {
        Finding.StayedInCash => "The recommended account stayed in cash.",
        Finding.Ruined => "The recommended account was ruined.",
        Finding.Loss => $"The recommended account lost more than bad luck explains{beyond}.{Shortfall}",
        Finding.Inconclusive => $"No edge is shown: the recommended account's result cannot be told from luck{beyond}.{Shortfall}",
        Finding.ProfitNeedsSpeed => "The recommended account's profit is not to be trusted: most of it goes if trades come one row later.",
        _ => $"The recommended account earned more than luck explains{beyond}.{Shortfall}",
    };

    internal Performance Realised { get; }

    private string Shortfall => (PromisedSharpeRatio - Realised.SharpeRatio) / Realised.SharpeRatioError is > Significant and var errors
        ? Invariant($" It fell short of the model's promise by {errors:F1} standard errors.")
        : "";

    /// <summary>The same as <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static Verdict Of(StrategyResult account, IReadOnlyList<Promise> promises)
    {
        // The last row's promise is never put to the test.
        Promise[] tested = [.. promises.Take(account.History.Count - 1).DefaultIfEmpty()];
        double volatility = Math.Sqrt(tested.Average(promise => promise.Variance));
        double excessReturn = tested.Average(promise => promise.ExcessReturn) - account.Performance.CostRate;
        return new(Judge(account), volatility > 0 ? excessReturn / volatility : double.NaN, volatility, account);
    }

    /// <summary>Whether a delay of one row removes over half of a profit. The profit, or what is removed, must exceed a standard error.</summary>
    internal static bool NeedsSpeed(Performance figures)
    {
        bool removesMost = figures.ExcessReturn > 0 && figures.DelayedExcessReturn < figures.ExcessReturn / 2;
        double atStake = Math.Max(figures.SharpeRatio, figures.SharpeRatio - figures.DelayedSharpeRatio);
        return removesMost && atStake > figures.SharpeRatioError;
    }

    private static Finding Judge(StrategyResult account)
    {
        Performance figures = account.Judged;
        return (figures.SharpeRatio / figures.SharpeRatioError) switch
        {
            _ when account.RuinedOn is not null => Finding.Ruined,
            _ when figures.MaxLeverage == 0 => Finding.StayedInCash,
            < -Significant => Finding.Loss,
            > Significant => NeedsSpeed(figures) ? Finding.ProfitNeedsSpeed : Finding.Profit,
            _ => Finding.Inconclusive,
        };
    }
}
