namespace Semiclassical.Hpc.Research;

/// <summary>How one forecast is traded until it is next measured.</summary>
/// <param name="HalfLife">In years; infinite if it never fades.</param>
internal sealed record Calibration(ScoreScale Scale, double HalfLife);

/// <summary>
/// Turns a desk's tables into each row's expected returns. Half-lives, sizes and scores' scales come from the rows so far. They are
/// measured at each refit, and whenever a forecast's rows have doubled, so that one which starts late need not wait for a refit.
/// </summary>
internal sealed class ForecastDesk
{
    private readonly Market market;
    private readonly BacktestPlan options;
    private readonly ScoreScales scales;
    private readonly Queue<double[][]> decided = new();

    private int lastRow = -1;
    private ModelledRow? lastModel;
    private FittedBook? calibratedFor;
    private int[] rowsAtCalibration = [];

    public ForecastDesk(Market market, BacktestPlan options)
    {
        this.market = market;
        this.options = options;
        Sources = [.. options.Forecasts.Select(forecast => new ForecastSource(forecast, market))];
        scales = new(Sources.Count(source => source.Given.IsScore), options.Delay);
        Returns = NoViews();
    }

    public ForecastSource[] Sources { get; }

    /// <summary>The latest of each source; empty before the first.</summary>
    public Calibration[] Calibrations { get; private set; } = [];

    /// <summary>By forecast and asset of the market: the yearly returns expected from the close at which today's decision is traded.</summary>
    public double[][] Returns { get; private set; }

    /// <summary>The same from today's close, as they were decided on before any delay.</summary>
    public double[][] InForce => decided.Count > options.Delay ? decided.Peek() : NoViews();

    /// <summary>Reads the rows up to today's, and tells the book what it is to follow.</summary>
    public void Advance(int row, FittedBook? book)
    {
        if (Sources.Length == 0)
        {
            return;
        }

        Returns = NoViews();
        if (book?.At(row) is { } model)
        {
            // The first model also weighs the rows that it was fitted on, so that trading starts with their evidence.
            for (int earlier = lastRow < 0 ? Math.Max(row - options.WarmUp, 0) : row; earlier <= row; earlier++)
            {
                Read(earlier, book);
            }

            if (book != calibratedFor || Sources.Where((source, i) => source.RowsSeen > 2 * rowsAtCalibration[i]).Any())
            {
                Calibrate(book, model);
            }

            Returns = [.. Sources.Zip(Calibrations, (source, how) => Vectors.Multiply(source.Values, ScalesOf(source, how, book, model)))];
        }

        decided.Enqueue(Returns);
        if (decided.Count > options.Delay + 1)
        {
            decided.Dequeue();
        }
    }

    private double[][] NoViews() => Array.ConvertAll(Sources, _ => new double[market.Count]);

    private void Read(int row, FittedBook book)
    {
        if (book.At(row) is not { } model)
        {
            return;
        }

        if (lastModel is not null)
        {
            double[] surprises = market.ExcessGains(lastRow + 1, options.Rate);
            Vectors.AddTo(surprises, -book.YearsPerRow, lastModel.ExcessDrifts);
            scales.Settle(surprises);
        }

        double[] taken = new double[market.Count];
        foreach (ForecastSource source in Sources)
        {
            source.Read(row, model);
            Vectors.AddTo(taken, source.Given.IsScore ? 0 : LeftAfterDelay(source.HalfLife(book.YearsPerRow), book), source.Values);
        }

        scales.Bet(Sources.Where(source => source.Given.IsScore).Select(source => source.Values), taken, model, book.YearsPerRow);
        (lastRow, lastModel) = (row, model);
    }

    private void Calibrate(FittedBook book, ModelledRow model)
    {
        var ofScores = new Queue<ScoreScale>(scales.Estimate());
        Calibration Measure(ForecastSource source)
        {
            ScoreScale scale = source.Given.IsScore ? ofScores.Dequeue() : ScoreScale.One;
            return new(source.IsMeasured ? scale : scale with { Plain = 0, PerVolatility = 0 }, source.HalfLife(book.YearsPerRow));
        }

        Forecast Describe(ForecastSource source, Calibration how)
        {
            double[] sizes = source.Sizes(ScalesOf(source, how, book, model), model);
            var named = new AssetValues(book.Traded.ToDictionary(asset => market.Names[asset], asset => sizes[asset]));
            return new(source.Given.Name, returns: 0, double.IsFinite(how.HalfLife) ? how.HalfLife : null, named);
        }

        Calibrations = Array.ConvertAll(Sources, Measure);
        book.Follow([.. Sources.Zip(Calibrations, Describe)]);
        calibratedFor = book;
        rowsAtCalibration = Array.ConvertAll(Sources, source => source.RowsSeen);
    }

    // A score's slope is measured after the delay, and so allows for it already.
    private double[] ScalesOf(ForecastSource source, Calibration how, FittedBook book, ModelledRow model) =>
        Vectors.Scale(how.Scale.ByAsset(model.Volatilities), source.Given.IsScore ? 1 : LeftAfterDelay(how.HalfLife, book));

    private double LeftAfterDelay(double halfLife, FittedBook book) => Math.Pow(0.5, options.Delay * book.YearsPerRow / halfLife);
}
