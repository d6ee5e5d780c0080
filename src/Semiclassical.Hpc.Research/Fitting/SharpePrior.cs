namespace Semiclassical.Hpc.Research;

/// <summary>What a measured Sharpe ratio shows of the true one.</summary>
/// <param name="ShareKept">The posterior mean, as a share of what was measured.</param>
/// <param name="Probability">That the true ratio is not 0.</param>
/// <param name="LogEvidence">The logarithm of how much likelier the measurement is under the prior than if the ratio were surely 0.</param>
internal readonly record struct SharpePosterior(double ShareKept, double Probability, double LogEvidence);

/// <summary>A prior on yearly Sharpe ratios: a mixture of normal laws about 0, the first of which has no spread at all.</summary>
internal sealed class SharpePrior(params (double Deviation, double Weight)[] spreads)
{
    /// <summary>In each independent direction, a measured ratio has the variance of the truth plus 1 / years.</summary>
    /// <param name="measured">The ratio of the best portfolio in those directions.</param>
    public SharpePosterior Weigh(double measured, int directions, double years)
    {
        double[] kept = Array.ConvertAll(spreads, spread => 1 - (1 / (1 + (spread.Deviation * spread.Deviation * years))));
        double LogOdds(int i) => Math.Log(spreads[i].Weight) + (directions * Math.Log(1 - kept[i]) / 2) + (measured * measured * years * kept[i] / 2);

        double[] logs = Vectors.Of(spreads.Length, LogOdds);
        double[] posterior = Sequences.Probabilities(logs);
        return new(Vectors.Dot(posterior, kept), 1 - posterior[0], logs.Max() - Math.Log(posterior.Max()));
    }
}
