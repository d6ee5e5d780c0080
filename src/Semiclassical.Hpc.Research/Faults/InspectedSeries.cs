using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices as a fit should see them, with the faults that were found on the way.</summary>
internal sealed class InspectedSeries
{
    private readonly List<PriceFault> faults = [];
    private readonly List<string> warnings;
    private readonly bool mends;

    // Whether the move into each row is part of a stale run, or the catching up after one.
    private readonly bool[] isStale;

    /// <param name="mends">Whether faults are kept out of the fit, or only named.</param>
    /// <param name="seeksReversion">Whether the fit could mistake a price that stands still for one that reverts.</param>
    public InspectedSeries(PriceSeries series, Sampling sampling, bool mends, bool seeksReversion, List<string> warnings)
    {
        this.mends = mends;
        this.warnings = warnings;
        isStale = new bool[series.Dates.Length];
        Series = series;
        Sampling = sampling;

        SetAsideStaleRuns(seeksReversion);
        SpreadDividends();
        BridgeBadPrints();
        NameJumps();
        SmoothBounce();
    }

    public string Name => Series.Name;

    /// <summary>The prices to fit.</summary>
    public PriceSeries Series { get; private set; }

    /// <summary>The steps to fit.</summary>
    public Sampling Sampling { get; private set; }

    /// <summary>The dividends, as a yearly share of the price.</summary>
    public double DividendYield { get; private set; }

    /// <summary>Whether the price has stopped moving for good, so that the asset cannot be traded.</summary>
    public bool IsDead { get; private set; }

    public IReadOnlyList<PriceFault> Faults => faults;

    /// <summary>Whether the move into one of the series' dates is left out as stale.</summary>
    public bool IsStaleOn(DateTime date) => faults.Count > 0 && isStale[Series.RowOf(date)];

    private void SetAsideStaleRuns(bool seeksReversion)
    {
        List<Range> runs = StaleRuns.Find(Series.Prices);
        if (runs.Count == 0)
        {
            return;
        }

        runs.ForEach(run => Note(FaultKind.StaleRun, run));
        bool IsLast(Range run) => run.End.Value == isStale.Length;
        bool endsStale = IsLast(runs[^1]);
        IsDead = mends && endsStale;

        // A frozen price catches up in the end, so its run leaves a drift and a volatility right unless it is the last.
        List<Range> harmful = seeksReversion ? runs : runs.FindAll(IsLast);
        bool isLeftOut = mends && harmful.Count > 0 && LeaveOut(harmful);

        Range named = endsStale ? runs[^1] : runs.MaxBy(StaleRuns.Length);
        string others = runs.Count > 1 ? $", one of {runs.Count} such runs" : "";
        string outcome = (isLeftOut ? "; the fit leaves those rows out" : "")
            + (IsDead ? "; it seems no longer to trade, so the model holds none" : "");
        warnings.Add($"'{Name}' is stale: one price repeats for {StaleRuns.Length(named)} rows, {Dates(named)}{others}{outcome}");
    }

    // False if too little would be left.
    private bool LeaveOut(List<Range> runs)
    {
        foreach (Range run in runs)
        {
            isStale.AsSpan(run.Start..Math.Min(run.End.Value + 1, isStale.Length)).Fill(true);
        }

        int[] moving = Array.FindAll(Sampling.Starts, row => !isStale[row + 1]);
        if (moving.Length < Screening.FewestSteps)
        {
            Array.Clear(isStale);
            return false;
        }

        Sampling = Sampling with { Starts = moving };
        return true;
    }

    // A price's fall by its dividend is no risk. The prices become those of an asset that pays the same total, but steadily.
    private void SpreadDividends()
    {
        double[] prices = Series.Prices;
        if (Series.Dividends.Count == 0 || prices.Any(price => price <= 0))
        {
            return;
        }

        double[] paid = Series.DividendsByRow();
        if (Array.FindIndex(paid, amount => amount < 0) is >= 0 and var negative)
        {
            throw new InvalidProblemException($"'{Name}' has a negative dividend on {Wording.Date(Series.Dates[negative])}");
        }

        double[] shares = [.. paid.Zip(prices, (amount, price) => Math.Log(1 + (amount / price)))];
        double perRow = shares.Sum() / (prices.Length - 1);
        double[] steady = [.. prices];
        double ahead = 0;
        for (int row = 1; row < prices.Length; row++)
        {
            ahead += shares[row] - perRow;
            steady[row] *= Math.Exp(ahead);
        }

        Series = Series with { Prices = steady, Dividends = [] };
        DividendYield = perRow / Sampling.Years;
    }

    private void BridgeBadPrints()
    {
        List<Range> runs = BadPrints.Find(Series.Prices);
        if (runs.Count == 0)
        {
            return;
        }

        runs.ForEach(run => Note(FaultKind.BadPrint, run));
        string dates = Wording.List(runs.SelectMany(run => Series.Dates[run]));
        double[] bridged = BadPrints.Bridge(Series.Prices, runs);
        bool bridges = mends && BadPrints.Matter(Series.Prices, bridged);
        string outcome = bridges ? "; the fit uses the neighbouring prices instead, unless --as-is is given" : "";
        warnings.Add($"'{Name}' leaps away from its neighbours on {dates}, which looks like a bad print{outcome}");
        if (bridges)
        {
            Series = Series with { Prices = bridged };
        }
    }

    private void NameJumps()
    {
        foreach (int row in Jumps.Warn(Series, warnings))
        {
            Note(FaultKind.Split, row..(row + 1));
        }

        if (BadPrints.IsLastUnconfirmed(Series.Prices))
        {
            Note(FaultKind.UnconfirmedLastPrice, ^1..);
            warnings.Add(
                $"'{Name}' leaps on {Wording.Date(Series.Dates[^1])}, its last row; if that is a bad print, end earlier with --to, "
                + "since the holdings rest on it");
        }
    }

    private void SmoothBounce()
    {
        if (Sampling.Starts.Length < Screening.FewestSteps || Bounce.Find(Series.Prices, Sampling.Starts) is not { } bounce)
        {
            return;
        }

        Note(FaultKind.Bounce, ..);
        string outcome = mends ? "the fit smooths it away" : "it will pass for reversion";
        string evidence = Invariant($"neighbouring moves have a correlation of {bounce.Autocorrelation:F2}");
        warnings.Add($"'{Name}' shows bid-ask bounce or like noise {Dates(..)}: {evidence}; {outcome}");
        if (mends)
        {
            Series = Series with { Prices = bounce.Smoothed };
        }
    }

    private void Note(FaultKind kind, Range rows) => faults.Add(new(Name, kind, Series.Dates.AsSpan(rows)[0], Series.Dates.AsSpan(rows)[^1]));

    private string Dates(Range rows) => $"from {Wording.Date(Series.Dates.AsSpan(rows)[0])} to {Wording.Date(Series.Dates.AsSpan(rows)[^1])}";
}
