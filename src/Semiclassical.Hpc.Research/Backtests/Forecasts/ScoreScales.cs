namespace Semiclassical.Hpc.Research;

/// <summary>What turns a score into a yearly return: it is multiplied by a plain slope, plus another times the asset's volatility.</summary>
/// <param name="Probability">That the score forecasts anything at all.</param>
internal readonly record struct ScoreScale(double Plain, double PerVolatility, double Probability)
{
    /// <summary>That of a forecast that is taken as it stands.</summary>
    public static ScoreScale One { get; } = new(1, 0, double.NaN);

    public double[] ByAsset(double[] volatilities)
    {
        ScoreScale scale = this;
        return Array.ConvertAll(volatilities, volatility => scale.Plain + (scale.PerVolatility * volatility));
    }
}

/// <summary>
/// Regresses returns on the scores that came before them, by generalised least squares, and shrinks the slopes toward zero.
/// A score may be in proportion to returns, or to Sharpe ratios as a z-score is. The evidence weighs these two shapes.
/// </summary>
/// <param name="delay">The rows from a decision to its trade, before which a score earns nothing.</param>
internal sealed class ScoreScales(int scores, int delay)
{
    private const int Shapes = 2;
    private const int Sweeps = 20;

    // On the Sharpe ratio of a score's ideal book, before costs. Most scores are worthless. The stress command `forecasts` checks it.
    private static readonly SharpePrior Prior = new((0, 0.6), (0.5, 0.05), (1, 0.12), (2, 0.12), (4, 0.07), (8, 0.03), (16, 0.01));

    private readonly Queue<Bets> waiting = new();
    private readonly Evidence[] evidence = [.. Enumerable.Range(0, Shapes * scores).Select(_ => new Evidence(Shapes * scores))];

    /// <summary>Notes the ideal books on one row's scores.</summary>
    /// <param name="taken">The sum of the forecasts that are taken as they stand. A score gets no credit for what they explain.</param>
    public void Bet(IEnumerable<double[]> values, double[] taken, ModelledRow model, double years)
    {
        double[][] ShapesOf(double[] score) => [score, Vectors.Multiply(score, model.Volatilities)];
        waiting.Enqueue(new([.. values.SelectMany(ShapesOf).Select(model.BookFor)], model.BookFor(taken), years));
    }

    /// <summary>Takes in what one unit of each asset made over the next row, beyond what the model expected.</summary>
    public void Settle(double[] surprises)
    {
        if (waiting.Count <= delay)
        {
            return;
        }

        (IdealBook[] books, IdealBook taken, double years) = waiting.Dequeue();
        foreach ((IdealBook book, Evidence sums) in books.Zip(evidence).Where(pair => pair.First.Profit > 0))
        {
            double earned = Vectors.Dot(book.Units, surprises) - (years * book.ProfitOn(taken));
            sums.Earned += earned;
            sums.Squares += earned * earned;
            sums.Years += years;
            Vectors.AddTo(sums.Overlaps, years, Array.ConvertAll(books, book.ProfitOn));
        }
    }

    /// <summary>The posterior means. Each score in turn is weighed on what the others leave unexplained, so that twins are not both paid.</summary>
    public ScoreScale[] Estimate()
    {
        double[] slopes = new double[evidence.Length];
        var scales = new ScoreScale[scores];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int score = 0; score < scores; score++)
            {
                Span<double> own = slopes.AsSpan(Shapes * score, Shapes);
                own.Clear();
                scales[score] = Weigh(score, slopes);
                own[0] = scales[score].Plain;
                own[1] = scales[score].PerVolatility;
            }
        }

        return scales;
    }

    private ScoreScale Weigh(int score, double[] others)
    {
        // The error is taken from what the book really risked, which is often more than the model says.
        (double Slope, SharpePosterior Posterior) Measure(int shape)
        {
            Evidence sums = evidence[shape];
            double unexplained = sums.Earned - Vectors.Dot(sums.Overlaps, others);
            double sharpeRatio = unexplained / Math.Sqrt(sums.Squares * sums.Years);
            return (unexplained / sums.Overlaps[shape], Prior.Weigh(sharpeRatio, directions: 1, sums.Years));
        }

        if (evidence[Shapes * score].Squares == 0 || evidence[(Shapes * score) + 1].Squares == 0)
        {
            return new(0, 0, Prior.Weigh(0, directions: 1, years: 0).Probability);
        }

        (double plainSlope, SharpePosterior plain) = Measure(Shapes * score);
        (double scaledSlope, SharpePosterior scaled) = Measure((Shapes * score) + 1);
        double[] weights = Sequences.Probabilities([plain.LogEvidence, scaled.LogEvidence]);
        return new(
            weights[0] * plain.ShareKept * plainSlope,
            weights[1] * scaled.ShareKept * scaledSlope,
            (weights[0] * plain.Probability) + (weights[1] * scaled.Probability));
    }

    private sealed record Bets(IdealBook[] Books, IdealBook Taken, double Years);

    /// <summary>The sums of one shape of one score over the rows so far.</summary>
    private sealed class Evidence(int shapes)
    {
        /// <summary>What its ideal book would have been expected to earn, had each shape been the truth with a slope of 1.</summary>
        public double[] Overlaps { get; } = new double[shapes];

        public double Earned { get; set; }

        public double Squares { get; set; }

        public double Years { get; set; }
    }
}
