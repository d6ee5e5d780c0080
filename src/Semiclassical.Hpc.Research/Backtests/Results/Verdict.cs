using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>What the record shows of the recommended account.</summary>
internal enum Finding
{
    /// <summary>It never held enough to judge.</summary>
    StayedInCash,

    Ruined,

    Loss,

    /// <summary>Its Sharpe ratio is within two standard errors of zero.</summary>
    Inconclusive,

    /// <summary>A profit, most of which goes if the trades come a row later.</summary>
    ProfitNeedsSpeed,

    Profit,
}

/// <summary>What the model promised for the recommended account's holdings, against what they earned. Both are after costs.</summary>
internal sealed record Verdict(Finding Finding, double PromisedSharpeRatio, double PromisedVolatility, Performance Realised)
{
    // A difference of this many standard errors is more than luck.
    private const double Significant = 2;

    /// <summary>The finding in a sentence or two.</summary>
    public string Text => Finding switch
    {
        Finding.StayedInCash => "The recommended account stayed in cash.",
        Finding.Ruined => "The recommended account was ruined.",
        Finding.Loss => $"The recommended account lost more than bad luck explains.{Shortfall}",
        Finding.Inconclusive => $"No edge is shown: the recommended account's result cannot be told from luck.{Shortfall}",
        Finding.ProfitNeedsSpeed => "The recommended account's profit is not to be trusted: most of it goes if trades come one row later.",
        _ => $"The recommended account earned more than luck explains.{Shortfall}",
    };

    private string Shortfall => (PromisedSharpeRatio - Realised.SharpeRatio) / Realised.SharpeRatioError is > Significant and var errors
        ? Invariant($" It fell short of the model's promise by {errors:F1} standard errors.")
        : "";

    public static Verdict Of(AccountResult account, IReadOnlyList<Promise> promises)
    {
        // The last row's promise is never put to the test.
        Promise[] tested = [.. promises.Take(account.History.Count - 1).DefaultIfEmpty()];
        double volatility = Math.Sqrt(tested.Average(promise => promise.Variance));
        double excessReturn = tested.Average(promise => promise.ExcessReturn) - account.Performance.CostRate;
        return new(Judge(account), volatility > 0 ? excessReturn / volatility : double.NaN, volatility, account.Performance);
    }

    /// <summary>Whether a delay of one row removes over half of a profit. The profit, or what is removed, must exceed a standard error.</summary>
    public static bool NeedsSpeed(Performance figures)
    {
        bool removesMost = figures.ExcessReturn > 0 && figures.DelayedExcessReturn < figures.ExcessReturn / 2;
        double atStake = Math.Max(figures.SharpeRatio, figures.SharpeRatio - figures.DelayedSharpeRatio);
        return removesMost && atStake > figures.SharpeRatioError;
    }

    private static Finding Judge(AccountResult account)
    {
        Performance figures = account.Performance;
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
