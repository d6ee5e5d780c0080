namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// The rule for forecasts and impact as it is usually derived, one asset at a time and in weights, with no limits: thirty passes of
/// the fixed point for each holding time. It shares only the solver with the library, whose rule must earn as much.
/// </summary>
internal sealed class PlainRule(ForecastBook book)
{
    private const double Day = ForecastBook.Day;

    private readonly Arena arena = new();
    private readonly OnePeriodBook optimiser = new(book, limits: null);
    private readonly double[] keeps = [.. ForecastBook.HalfLives.Select(halfLife => Math.Pow(0.5, Day / halfLife))];

    public double Gain()
    {
        Row stiffness = new HessianInverse(arena, optimiser.Program).Stiffness;
        Row pull = arena.Row(book.Count);
        Matrix targets = arena.Matrix(2, book.Count);
        return book.Gain((forecasts, weights) =>
        {
            double[] meanSquares = new double[2];
            for (int j = 0; j < 2; j++)
            {
                forecasts.AsSpan(j * book.Count, book.Count).CopyTo(pull);
                book.Covariance.Solve(pull, targets[j]);
                meanSquares[j] = Enumerable.Range(0, book.Count).Average(i => targets[j, i] * targets[j, i] * stiffness[i]);
            }

            for (int i = 0; i < book.Count; i++)
            {
                double curvature = ForecastBook.Gamma * stiffness[i];
                double time = HoldingTime(i, curvature, [Math.Sqrt(meanSquares[0] * stiffness[i]), Math.Sqrt(meanSquares[1] * stiffness[i])]);
                double gap = (((Credit(time, 0) * targets[0, i]) + (Credit(time, 1) * targets[1, i])) / ForecastBook.Gamma) - weights[i];
                double beyond = Math.Max(Math.Abs(gap) - (book.Spreads[i] / time / curvature), 1e-12);
                double hurry = Day + (1.5 * Math.Cbrt(book.Impacts[i] * book.Impacts[i] * Day / (curvature * curvature * beyond)));
                optimiser.Program.Pull[i] = (Credit(time, 0) * forecasts[i]) + (Credit(time, 1) * forecasts[book.Count + i]);
                optimiser.Program.AnchorSlope[i] = book.Spreads[i] / time;
                optimiser.Program.AnchorPower[i] = book.Impacts[i] / Math.Min(time, hurry);
            }

            optimiser.Solve(weights);
        });
    }

    private double Credit(double time, int forecast) => Day / (time - (keeps[forecast] * (time - Day)));

    private double HoldingTime(int asset, double stiffness, ReadOnlySpan<double> sizes)
    {
        double time = 20 * Day;
        for (int pass = 0; pass < 30; pass++)
        {
            double lag = 1 - (Day / time);
            double variance = 0;
            for (int j = 0; j < sizes.Length; j++)
            {
                double step = sizes[j] * Credit(time, j) / stiffness * Day / time;
                variance += step * step * 2 * (1 - keeps[j]) / ((1 + lag) * (1 - (lag * keeps[j])));
            }

            double trade = Math.Sqrt(variance) + 1e-12;
            double curvature = (0.577 * book.Spreads[asset] / trade) + (1.29 * book.Impacts[asset] / Math.Sqrt(trade));
            time = Math.Min((Day / 2) + Math.Sqrt((Day * Day / 4) + (curvature * Day / stiffness)), 2);
        }

        return time;
    }
}
