namespace Semiclassical.Hpc.Research;

/// <summary>Keeps the universe and the model up to date. Each fit sees only the rows before today's.</summary>
internal sealed class Refitter(Market market, BacktestPlan options, Journal journal, CancellationToken cancellation)
{
    private readonly FitOptions fitOptions = options.Fit with { MayLeaveOut = false, Rate = options.Rate };

    public Universe Universe { get; } = new(market, options, journal);

    /// <summary>The latest fit whose assets are all still in play, if there is one.</summary>
    public FittedBook? Book { get; private set; }

    /// <summary>Refits on schedule, and whenever an asset leaves.</summary>
    public void Advance(int row, int firstRow)
    {
        bool anyLeft = Universe.DropStopped(row);
        if (anyLeft || (row - firstRow) % options.Refit == 0)
        {
            Refit(row, isFirstRow: row == firstRow);
        }
    }

    private void Refit(int row, bool isFirstRow)
    {
        int[] assets = Universe.Candidates(row);
        if (!assets.Intersect(market.Traded).Any())
        {
            Book = null;
            return;
        }

        Attempt attempt = Fit(row, assets);
        if (attempt.Fit is null && options.Fit.MayLeaveOut && LeaveOutUnfit(row, assets) is { } rest)
        {
            assets = rest;
            attempt = Fit(row, assets);
        }

        Universe.Admit(row, assets, isFirstRow);
        if ((attempt.Fault ?? Adopt(row, attempt)) is { } fault)
        {
            Book = Book is not null && Book.Assets.All(Universe.Members.Contains) ? Book : null;
            journal.NoteFailedRefit(row, Book is null ? "the policies stay in cash" : "the last model stays in use", fault);
        }
    }

    private Attempt Fit(int row, int[] assets)
    {
        PriceSeries[] window = Array.ConvertAll(assets, asset => market.Series(asset, Universe.Window(row, asset)));
        FitOptions narrowed = fitOptions.For(window.Select(series => series.Name).ToHashSet());
        var warnings = new List<string>();
        try
        {
            return new(window, warnings, new ModelFit(window, narrowed, warnings, cancellation), Fault: null);
        }
        catch (InvalidProblemException fault)
        {
            return new(window, warnings, Fit: null, fault.Message);
        }
    }

    // An asset that cannot be fitted even alone must not stop the others. Null if none is to blame, or all are.
    private int[]? LeaveOutUnfit(int row, int[] assets)
    {
        int[] traded = [.. assets.Intersect(market.Traded)];
        Dictionary<int, string?> faults = traded.ToDictionary(asset => asset, asset => Fit(row, [asset]).Fault);
        int[] unfit = Array.FindAll(traded, asset => faults[asset] is not null);
        if (unfit.Length == 0 || unfit.Length == traded.Length)
        {
            return null;
        }

        foreach (int asset in unfit)
        {
            Universe.Drop(row, asset, $"it cannot be fitted: {faults[asset]}");
        }

        return [.. assets.Except(unfit)];
    }

    // Returns why the fit cannot be traded on, or null. Limits that all the assets together cannot meet are bad input, and throw.
    private string? Adopt(int row, Attempt attempt)
    {
        try
        {
            Book = new FittedBook(attempt.Fit!, market, options);
        }
        catch (InvalidProblemException fault) when (attempt.Window.Length < market.Count || !IsAboutLimits(fault))
        {
            return fault.Message;
        }

        journal.NoteFit(row, attempt.Fit!, attempt.Window, attempt.Warnings);
        return null;
    }

    private static bool IsAboutLimits(InvalidProblemException fault) => fault.Field?.Split('.')[0] == "limits";

    private sealed record Attempt(PriceSeries[] Window, List<string> Warnings, ModelFit? Fit, string? Fault);
}
