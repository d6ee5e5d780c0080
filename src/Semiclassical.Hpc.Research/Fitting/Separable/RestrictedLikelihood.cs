namespace Semiclassical.Hpc.Research;

/// <summary>What a series says if it reverts at one speed. The level is on the scale of its steps.</summary>
/// <param name="Noise">The standard deviation of one step's noise, at a weight of 1.</param>
internal readonly record struct SpeedEvidence(double Speed, double LogLikelihood, double Level, double LevelError, double Noise);

/// <summary>
/// The likelihood of a series' changes alone, from a stationary start, with the level integrated out. At speed 0 it is a random walk's,
/// so the two can be weighed; and unlike the plain likelihood it does not peak at a false speed of about 4 over the years of data.
/// </summary>
internal sealed class RestrictedLikelihood
{
    private readonly Steps steps;
    private readonly double centre;
    private readonly double startWeight;

    // Weighted sums over the steps, of the centred starting value x and the change d.
    private readonly double total;
    private readonly double sumX;
    private readonly double sumD;
    private readonly double sumXX;
    private readonly double sumXD;
    private readonly double sumDD;

    /// <param name="power">The noise grows as this power of the price.</param>
    public RestrictedLikelihood(Steps steps, double power)
    {
        this.steps = steps;
        centre = steps.From.Average();
        startWeight = Math.Pow(centre, -2 * power);
        Lowest = Math.Min(steps.From.Min(), steps.To.Min());
        Highest = Math.Max(steps.From.Max(), steps.To.Max());
        foreach ((int i, double weight) in steps.Weights(power).Index())
        {
            double x = steps.From[i] - centre;
            double d = steps.To[i] - steps.From[i];
            total += weight;
            sumX += weight * x;
            sumD += weight * d;
            sumXX += weight * x * x;
            sumXD += weight * x * d;
            sumDD += weight * d * d;
        }
    }

    /// <summary>The least value seen.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    public SpeedEvidence At(double speed)
    {
        // A step closes the share `pull` of the distance to the level, so its residual is d + pull (x − level).
        double pull = -double.ExpM1(-speed * steps.Years);
        double start = steps.From[0] - centre;
        double startShare = startWeight * (2 - pull);
        double precision = startShare + (total * pull);
        double level = ((startShare * start) + sumD + (pull * sumX)) / precision;

        double distances = sumXX - (2 * level * sumX) + (level * level * total);
        double stepSquares = sumDD + (2 * pull * (sumXD - (level * sumD))) + (pull * pull * distances);
        double squares = Math.Max(stepSquares + (pull * startShare * (start - level) * (start - level)), 1e-14 * sumDD);

        double logLikelihood = (Math.Log(startShare / precision) - (steps.Count * Math.Log(squares))) / 2;
        double noise = Math.Sqrt(squares / steps.Count);
        return new(speed, logLikelihood, centre + level, noise / Math.Sqrt(pull * precision), noise);
    }
}
