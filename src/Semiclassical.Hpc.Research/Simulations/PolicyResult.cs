using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>What one policy earned in a <see cref="Simulation"/>.</summary>
public sealed class PolicyResult
{
    private const double Normal95 = 1.959964;

    /// <summary>Judges a policy by its gain on each path, beside the myopic policy's.</summary>
    internal PolicyResult(string name, Problem problem, double[] gains, double[] myopicGains, double meanCosts)
    {
        double Wealth(double gain) => problem.Investment.CertaintyEquivalent(problem.State.Time, problem.State.Wealth, gain);
        double Reach(IEnumerable<double> effects) => Normal95 * effects.StandardDeviation() / Math.Sqrt(gains.Length);

        var own = new SureGain(gains, problem.Utility.Kappa);
        var myopic = new SureGain(myopicGains, problem.Utility.Kappa);
        double reach = Reach(own.Effects);
        CertaintyEquivalent = new(Wealth(own.Value), Wealth(own.Value - reach), Wealth(own.Value + reach));

        // The risk tolerance is the slope of wealth in the gain.
        double ownSlope = problem.Utility.RiskTolerance(Wealth(own.Value));
        double myopicSlope = problem.Utility.RiskTolerance(Wealth(myopic.Value));
        double advantage = Wealth(own.Value) - Wealth(myopic.Value);
        double spread = Reach(own.Effects.Zip(myopic.Effects, (mine, theirs) => (ownSlope * mine) - (myopicSlope * theirs)));
        Advantage = new(advantage, advantage - spread, advantage + spread);

        Name = name;
        MeanCosts = meanCosts;
        EffectiveSampleSize = own.EffectiveSize;
        SortedWealths = [.. gains.Select(Wealth).Order()];
    }

    /// <summary>One of the names that <see cref="Simulation.Policies"/> lists.</summary>
    public string Name { get; }

    /// <summary>The sure wealth at the horizon that is as good as the policy.</summary>
    public Interval CertaintyEquivalent { get; }

    /// <summary>Its certainty equivalent less the myopic policy's, on the same paths.</summary>
    public Interval Advantage { get; }

    /// <summary>The money that it paid to trade and to borrow, on the mean path.</summary>
    public double MeanCosts { get; }

    /// <summary>The wealth at the horizon on each path, from the lowest to the highest.</summary>
    public IReadOnlyList<double> FinalWealths => SortedWealths;

    internal double EffectiveSampleSize { get; }

    internal double[] SortedWealths { get; }

    /// <summary>Utility is proportional to e^(κZ), so the sure gain that is as good as the paths' is log(mean e^(κZ))/κ.</summary>
    private sealed class SureGain
    {
        public SureGain(double[] gains, double kappa)
        {
            double centre = kappa < 0 ? gains.Min() : gains.Max();
            double[] grown = [.. gains.Select(gain => Compounding.Grow(kappa, gain - centre))];
            double[] weights = [.. gains.Select(gain => Math.Exp(kappa * (gain - centre)))];
            double meanWeight = weights.Average();
            Value = centre + Compounding.Shrink(kappa, grown.Average(), meanWeight);
            Effects = [.. grown.Select(value => value / meanWeight)];
            EffectiveSize = Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);
        }

        public double Value { get; }

        /// <summary>Each path's first-order effect on the value, which gives the intervals.</summary>
        public double[] Effects { get; }

        public double EffectiveSize { get; }
    }
}
