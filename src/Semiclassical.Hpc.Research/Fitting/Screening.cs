using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>Finds the series that cannot be fitted at all. Each is an error, or is left out with a warning if the options allow.</summary>
internal sealed class Screening
{
    public const int FewestSteps = 10;

    /// <summary>A series has stopped if the others go on for this many more of its steps.</summary>
    public const int MostStepsBehind = 5;

    private readonly List<PriceSeries> series;
    private readonly FitOptions options;
    private readonly List<string> warnings;

    private Screening(IReadOnlyList<PriceSeries> all, FitOptions options, List<string> warnings)
    {
        series = [.. all];
        this.options = options;
        this.warnings = warnings;
    }

    /// <summary>The series that can be fitted together.</summary>
    public static List<PriceSeries> Usable(IReadOnlyList<PriceSeries> all, FitOptions options, List<string> warnings)
    {
        var screening = new Screening(all, options, warnings);
        screening.LeaveOut(one => one.Prices.Length <= FewestSteps, $"there are fewer than {FewestSteps} returns");
        screening.LeaveOut(one => options.RiskModel?.Covers(one.Name) == false, "the risk model has no exposures or no specific risk for them");
        screening.LeaveOut(IsConstant, "the price is constant");
        screening.CheckForReturns();
        screening.LeaveOutStopped();
        screening.series.ForEach(screening.CheckDomain);
        return screening.series;
    }

    private static bool IsConstant(PriceSeries one) => !one.Prices.AsSpan().ContainsAnyExcept(one.Prices[0]);

    private void LeaveOut(Func<PriceSeries, bool> isUnusable, string why)
    {
        string[] names = [.. series.Where(isUnusable).Select(one => one.Name)];
        if (names.Length == 0)
        {
            return;
        }

        if (!options.MayLeaveOut || names.Length == series.Count)
        {
            throw new InvalidProblemException($"{Wording.List(names)}: {why}; choose other assets with --assets, or other dates");
        }

        series.RemoveAll(one => names.Contains(one.Name));
        warnings.Add($"left out {Wording.List(names)}: {why}");
    }

    // A few returns among prices are stray columns. More are a file of returns.
    private void CheckForReturns()
    {
        PriceSeries[] suspects = [.. series.Where(one => MistakenReturns.KindOf(one) != ReturnKind.None)];
        if (suspects.Length == 0)
        {
            return;
        }

        PriceSeries first = suspects[0];
        string finding = $"from {Wording.Date(first.Dates[0])} to {Wording.Date(first.Dates[^1])} the numbers look like returns, not prices";
        string remedy = $"read them so with --returns {Spelling.Of(MistakenReturns.KindOf(first))}";
        string named = $"{Wording.List(suspects.Select(one => one.Name))}: {finding}; {remedy}";
        if (!options.MendsPrices)
        {
            warnings.Add(named);
        }
        else if (options.MayLeaveOut && 2 * suspects.Length < series.Count)
        {
            LeaveOut(suspects.Contains, finding);
        }
        else
        {
            throw new InvalidProblemException($"{named}, or as prices with --as-is");
        }
    }

    private void LeaveOutStopped()
    {
        DateTime end = series.Max(one => one.Dates[^1]);
        bool HasStopped(PriceSeries one) => end - one.Dates[^1] > MostStepsBehind * (one.Dates[^1] - one.Dates[^2]);
        if (options.HasFactors)
        {
            LeaveOut(HasStopped, $"the prices stop before {Wording.Date(end)}");
            return;
        }

        DateTime[] shared = PriceSeries.SharedDates(series);
        if (shared.Length <= FewestSteps)
        {
            LeaveOut(HasStopped, $"the prices stop before {Wording.Date(end)}, and too few dates have a price of every asset");
            shared = PriceSeries.SharedDates(series);
        }

        LeaveOut(one => shared.Length > FewestSteps && IsConstant(one.On(shared)), "the price is constant on the dates that the assets share");
    }

    private void CheckDomain(PriceSeries one)
    {
        bool anySign = options.IsLinear ? options.Model == "linear" : options.ProcessOf(one.Name) == ProcessKind.OrnsteinUhlenbeck;
        if (!anySign && one.Prices.Any(price => price <= 0))
        {
            string dates = Wording.List(one.Dates.Where((_, row) => one.Prices[row] <= 0));
            throw new InvalidProblemException($"'{one.Name}' is zero or negative on {dates}; only ornstein-uhlenbeck and linear accept that");
        }

        if (Array.FindIndex(one.Prices, price => price != 0 && Math.Abs(price) is not (<= 1e30 and >= 1e-30)) is >= 0 and var absurd)
        {
            throw new InvalidProblemException(
                Invariant($"'{one.Name}' is {one.Prices[absurd]} on {Wording.Date(one.Dates[absurd])}, which is no price"));
        }
    }
}
