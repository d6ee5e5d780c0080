using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Research;

/// <summary>Intervals for one asset's speed and level, from its own prices alone, so that they hold whatever the other assets do.</summary>
internal sealed class ReversionIntervals
{
    private const double Tail = 0.025;

    // The slowest speed tried, times the years of data; and the distance between the logarithms of neighbouring speeds.
    private const double SlowestOverSpan = 0.02;
    private const double GridSpacing = 0.01;

    // The level's prior weighs the logarithm of a speed by this power of the speed. The stress command `intervals` checks it.
    private const double PriorPower = 0.5;

    private readonly Transition step;
    private readonly SpeedEvidence[] curve;

    public ReversionIntervals(RestrictedLikelihood likelihood, Transition step)
    {
        this.step = step;
        double slowest = SlowestOverSpan / (step.Steps.Count * step.Steps.Years);
        int count = (int)(Math.Log(SpeedPrior.FastestPerStep / step.Steps.Years / slowest) / GridSpacing);
        curve = [.. Enumerable.Range(0, count).Select(i => likelihood.At(slowest * Math.Exp(i * GridSpacing)))];
    }

    /// <summary>
    /// The speeds that a likelihood-ratio test accepts. For the restricted likelihood it keeps its level even near a random walk.
    /// </summary>
    public ConfidenceInterval Speed()
    {
        double least = curve.Max(point => point.LogLikelihood) - (ConfidenceInterval.StandardErrors * ConfidenceInterval.StandardErrors / 2);
        int first = Array.FindIndex(curve, point => point.LogLikelihood >= least);
        int last = Array.FindLastIndex(curve, point => point.LogLikelihood >= least);
        return new(first == 0 ? 0 : curve[first - 1].Speed, last == curve.Length - 1 ? double.PositiveInfinity : curve[last + 1].Speed);
    }

    /// <summary>
    /// The level is normal at each speed, and the wider the slower; this mixes those laws over the speeds that the prices allow.
    /// </summary>
    public ConfidenceInterval Level()
    {
        double[] weights = Sequences.Probabilities(Array.ConvertAll(curve, point => point.LogLikelihood + (PriorPower * Math.Log(point.Speed))));
        (double Weight, Law Law)[] mixture =
            [.. weights.Zip(curve).Where(pair => pair.First > 1e-9).Select(pair => (pair.First, LawOfLevel(pair.Second)))];
        double low = Quantile(mixture, Tail);
        double high = Quantile(mixture, 1 - Tail);
        if (step.InLogs)
        {
            return new(Math.Exp(low), Math.Exp(high));
        }

        return new(step.Kind == ProcessKind.OrnsteinUhlenbeck ? low : Math.Max(low, 0), high);
    }

    private static double Quantile((double Weight, Law Law)[] mixture, double probability)
    {
        const int Halvings = 50;
        double below = mixture.Min(part => part.Law.Quantile(probability));
        double above = mixture.Max(part => part.Law.Quantile(probability));
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (below + above) / 2;
            bool isTooLow = mixture.Sum(part => part.Weight * part.Law.ShareBelow(middle)) < probability;
            (below, above) = isTooLow ? (middle, above) : (below, middle);
        }

        return below;
    }

    // In logarithms, the price's drift vanishes a little above the level of its logarithm.
    private Law LawOfLevel(SpeedEvidence point)
    {
        double volatility = Parameters.VolatilityOf(point.Noise, point.Speed, step.Steps.Years);
        double convexity = step.InLogs ? volatility * volatility / (2 * point.Speed) : 0;
        return new(point.Level + convexity, point.LevelError);
    }

    /// <summary>A normal law. MathNet's own seeds a generator from OpenSSL, and that ends a process which has none.</summary>
    private readonly record struct Law(double Mean, double Deviation)
    {
        public double Quantile(double probability) => Normal.InvCDF(Mean, Deviation, probability);

        public double ShareBelow(double value) => Normal.CDF(Mean, Deviation, value);
    }
}
