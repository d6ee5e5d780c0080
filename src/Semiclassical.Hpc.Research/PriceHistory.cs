namespace Semiclassical.Hpc.Research;

/// <summary>
/// Dated prices of some assets, from files or from memory, to fit a model to or to backtest one on. It is immutable.
/// Errors name each option by its flag in the <c>semiclassical</c> command.
/// </summary>
public sealed class PriceHistory
{
    private readonly string[] signals;
    private readonly bool namesAssets;

    internal PriceHistory(IReadOnlyList<PriceSeries> series, ReadOptions options, params IEnumerable<string> warnings)
    {
        (Series, OutsideWindow) = SeriesSelection.Apply(series, options);
        Names = [.. Series.Select(one => one.Name)];
        Warnings = [.. SeriesSelection.DescribeCurrencies(Series, options), .. warnings];
        signals = [.. options.Signals];
        namesAssets = options.Assets.Count > 0;
    }

    /// <summary>The assets and signals that were kept.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What was guessed or left out in reading. Each result repeats them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<PriceSeries> Series { get; }

    /// <summary>The prices that the window of dates left out.</summary>
    internal long OutsideWindow { get; }

    /// <summary>Reads CSV files and Excel workbooks as their publishers write them, and joins them by asset and date.</summary>
    /// <exception cref="InvalidProblemException">A file is malformed, or the options do not suit it; the message says where.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static PriceHistory Load(IEnumerable<string> paths, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        options ??= new();
        PriceFile[] files = [.. paths.Select(path => PriceFile.Read(path, options, cancellation))];
        return new(JoinedFiles.Series(files), options, files.SelectMany(file => file.Warnings));
    }

    /// <summary>Copies prices from memory, and treats them as it would the same table in a file.</summary>
    /// <param name="names">One for each column.</param>
    /// <param name="dates">One for each row, in any order. They are taken as they stand, whatever their <see cref="DateTime.Kind"/>.</param>
    /// <param name="prices">One row after another, with NaN for a missing price.</param>
    /// <param name="options">Those that are for files have no effect.</param>
    /// <exception cref="InvalidProblemException">The input is unusable; the message names the asset, or the row counted from 0.</exception>
    public static PriceHistory FromMatrix(
        IReadOnlyList<string> names, ReadOnlySpan<DateTime> dates, ReadOnlySpan<double> prices, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(names);
        options ??= new();
        var warnings = new List<string>();
        PriceSeries[] series = PriceMatrix.Read(names, dates, prices, options, warnings);
        return new(series, options, warnings);
    }

    /// <summary>Fits a model to all the prices.</summary>
    /// <exception cref="InvalidProblemException">The options or prices are unusable. Any warnings follow in the message, a line each.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public FitResult Fit(FitOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new(this, Complete(options), cancellation);
    }

    /// <summary>Walks forward through the prices, refitting on earlier rows only, while four strategies trade at each close.</summary>
    /// <param name="fit">The model and the investor. The horizon rolls: each decision looks that far ahead.</param>
    /// <param name="options">When to fit and trade.</param>
    /// <param name="cancellation">Stops the work with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidProblemException">The options are unusable, or the history is too short for them.</exception>
    public BacktestResult Backtest(FitOptions fit, BacktestOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        fit.CheckInvestor();
        var plan = new BacktestPlan(Complete(fit), options) { ReadWarnings = Warnings };
        try
        {
            return Research.Backtest.Run(Series, plan, options?.Progress, cancellation);
        }
        catch (InvalidProblemException cause) when (Warnings.Count > 0)
        {
            throw Wording.WithWarnings(cause, Warnings);
        }
    }

    // An asset that the user named is never left out.
    private FitOptions Complete(FitOptions options) => options with { Signals = signals, MayLeaveOut = !namesAssets };
}
