namespace Semiclassical.Hpc.Research;

/// <summary>Reads one forecast's table a row at a time, and measures how fast it fades and how large it is on the rows so far.</summary>
internal sealed class ForecastSource(ForecastHistory given, Market market)
{
    // A forecast that keeps less than this from one row to the next is gone within the row.
    private const double LeastKept = 0.05;

    // The size of the whole table counts as this many independent values of each asset's own.
    private const double PriorValues = 2;

    private readonly double[] squares = new double[market.Count];
    private readonly double[] counts = new double[market.Count];
    private double meanScore;
    private double scoresSeen;

    // Of the ideal books' variances: those on the change from each row to the next, and those on the two rows themselves.
    private double changes;
    private double levels;
    private double lastLevel;

    public ForecastHistory Given => given;

    public KnownValues Known { get; } = new(given.Table, market, given.Label);

    /// <summary>On the last row that was read, with 0 for a blank. Scores have their mean so far taken off.</summary>
    public double[] Values { get; private set; } = new double[market.Count];

    /// <summary>The rows read on which it had any view.</summary>
    public int RowsSeen { get; private set; }

    /// <summary>Whether its half-life is known, so that it can be traded.</summary>
    public bool IsMeasured => given.HalfLife is not null || levels > 0;

    public void Read(int row, ModelledRow model)
    {
        double[] before = Values;
        Values = Centred(Known.At(row), model);
        double level = model.BookFor(Values).Profit;
        if (lastLevel > 0)
        {
            changes += model.BookFor(Vectors.Subtract(Values, before)).Profit;
            levels += lastLevel + level;
        }

        lastLevel = level;
        RowsSeen += level > 0 ? 1 : 0;
    }

    /// <summary>In years; infinite if it never fades. The measure is its autocorrelation, with each asset weighed as a trade weighs it.</summary>
    public double HalfLife(double yearsPerRow) =>
        given.HalfLife ?? (changes > 0 ? Math.Log(2) * yearsPerRow / -Math.Log(Kept) : double.PositiveInfinity);

    /// <summary>The standard deviation of each asset's yearly return, where that is its value times a scale.</summary>
    public double[] Sizes(double[] scales, ModelledRow model)
    {
        if (given.Size is { } stated)
        {
            return Vectors.Of(market.Count, asset => Math.Abs(scales[asset]) * stated[market.Names[asset]]);
        }

        // A slow forecast has shown few independent values of one asset, so all are pooled, as Sharpe ratios.
        double independent = (1 - (Kept * Kept)) / (1 + (Kept * Kept));
        int[] modelled = Array.FindAll(market.Traded, asset => model.Volatilities[asset] > 0);
        double SquaredRatios(int asset) => squares[asset] * Math.Pow(scales[asset] / model.Volatilities[asset], 2);
        double pooled = modelled.Sum(SquaredRatios) / Math.Max(modelled.Sum(asset => counts[asset]), 1);
        double Size(int asset) => model.Volatilities[asset]
            * Math.Sqrt(((independent * SquaredRatios(asset)) + (PriorValues * pooled)) / ((independent * counts[asset]) + PriorValues));
        return Vectors.Place(Array.ConvertAll(modelled, Size), modelled, market.Count);
    }

    private double Kept => levels > 0 ? Math.Max(1 - (changes / levels), LeastKept) : 1;

    // A score's origin is as arbitrary as its unit: ranks from 1 to 500 say what ranks from −250 to 250 do.
    private double[] Centred(double[]? row, ModelledRow model)
    {
        double[] values = new double[market.Count];
        if (row is null)
        {
            return values;
        }

        int[] viewed = Array.FindAll(market.Traded, asset => !double.IsNaN(row[asset]) && model.Volatilities[asset] > 0);
        foreach (int asset in given.IsScore ? viewed : [])
        {
            scoresSeen++;
            meanScore += (row[asset] - meanScore) / scoresSeen;
        }

        foreach (int asset in viewed)
        {
            values[asset] = row[asset] - meanScore;
            squares[asset] += values[asset] * values[asset];
            counts[asset]++;
        }

        return values;
    }
}
