namespace Semiclassical.Hpc.Research;

/// <summary>Something that happened on a date, such as an asset's entry, a failed refit or a ruin.</summary>
internal sealed record BacktestEvent(DateTime Date, string Text)
{
    public override string ToString() => $"{Wording.Date(Date)}: {Text}";
}

/// <summary>What one refit found.</summary>
/// <param name="HalfLives">In years, by asset or by a linear model's relation. What does not revert is absent.</param>
internal sealed record FitRecord(DateTime Date, IReadOnlyDictionary<string, double> HalfLives);

/// <summary>The record of a backtest's events and fits.</summary>
internal sealed class Journal(Market market)
{
    private readonly List<BacktestEvent> events = [];
    private readonly List<FitRecord> fits = [];
    private readonly HashSet<string> assetsFitted = [];

    public IReadOnlyList<BacktestEvent> Events => events;

    /// <summary>The refits that worked.</summary>
    public IReadOnlyList<FitRecord> Fits => fits;

    /// <summary>The assets that were in any of them.</summary>
    public IReadOnlySet<string> AssetsFitted => assetsFitted;

    public int Refits => fits.Count + FailedRefits;

    public int FailedRefits { get; private set; }

    public int FailedSolves { get; private set; }

    /// <summary>The prices of the last fit that worked.</summary>
    public IReadOnlyList<PriceSeries> LastWindow { get; private set; } = [];

    public IReadOnlyList<string> LastFitWarnings { get; private set; } = [];

    public void Note(int row, string text) => events.Add(new(market.Dates[row], text));

    public void NoteFit(int row, ModelFit fit, PriceSeries[] window, List<string> warnings)
    {
        IEnumerable<(string Name, double Years)> halfLives = fit.Linear is { } linear
            ? linear.HalfLives.Select((years, place) => ($"relation {place + 1}", years))
            : fit.Assets.Select(asset => (asset.Prices.Name, asset.HalfLife));
        fits.Add(new(market.Dates[row], halfLives.Where(one => double.IsFinite(one.Years)).ToDictionary()));
        assetsFitted.UnionWith(fit.Model.AssetNames);
        LastWindow = window;
        LastFitWarnings = warnings;
    }

    public void NoteFailedRefit(int row, string outcome, string reason)
    {
        FailedRefits++;
        Note(row, $"the refit failed, so {outcome}: {reason}");
    }

    public void NoteFailedSolve(int row, string account, string reason)
    {
        FailedSolves++;
        Note(row, $"the {account} solve failed, so the holdings are kept: {reason}");
    }
}
