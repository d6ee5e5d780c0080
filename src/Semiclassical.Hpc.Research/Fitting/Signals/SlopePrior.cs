using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>What is believed of one slope.</summary>
/// <param name="Probability">That it is not 0.</param>
internal readonly record struct SlopeBelief(double Mean, double Probability);

/// <summary>
/// The prior that a set of slopes shares: either none is real, or some share of them is drawn from a normal law of some spread.
/// Each such case is a family. A slope is here a yearly Sharpe ratio for each standard deviation of its signal.
/// The stress command `signals` checks these constants.
/// </summary>
internal sealed class SlopePrior
{
    private const double NoneIsReal = 0.5;

    // A family's weight falls in proportion as the Sharpe ratio of all its slopes together passes the usual one.
    // Below the least, the slopes are as good as none.
    private const double UsualSharpeRatio = 1;
    private const double LeastSharpeRatio = 0.2;

    // The shares of real slopes run from all of them down to one, by this factor.
    private const double ShareFactor = 4;

    private static readonly double[] Spreads = [0, 0.03, 0.06, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

    private readonly List<Family> families = [new(Share: 0, Spread: 0, Weight: NoneIsReal)];

    // The logarithm of each family's weight times every slope's evidence for it, and each slope's part in that.
    private readonly double[] logPosterior;
    private readonly double[][] logEvidence;

    public SlopePrior(int slopes)
    {
        Family[] some = [.. FamiliesWithRealSlopes(slopes)];
        double total = some.Sum(family => family.Weight);
        families.AddRange(some.Select(family => family with { Weight = (1 - NoneIsReal) * family.Weight / total }));
        logPosterior = [.. families.Select(family => Math.Log(family.Weight))];
        logEvidence = [.. Enumerable.Range(0, slopes).Select(_ => new double[families.Count])];
    }

    /// <summary>Replaces one slope's measurement, and weighs it by the families that all the measurements so far support.</summary>
    public SlopeBelief Weigh(int slope, double measured, double variance)
    {
        double[] likelihoods = Likelihoods(measured, variance);
        double[] evidence = new double[families.Count];
        for (int i = 0; i < evidence.Length; i++)
        {
            evidence[i] = double.Lerp(likelihoods[0], likelihoods[families[i].Spread], families[i].Share) + 1e-300;
        }

        TensorPrimitives.Subtract<double>(logPosterior, logEvidence[slope], logPosterior);
        TensorPrimitives.Log<double>(evidence, logEvidence[slope]);
        TensorPrimitives.Add<double>(logPosterior, logEvidence[slope], logPosterior);

        double[] posterior = Sequences.Probabilities(logPosterior);
        double probability = 0;
        double kept = 0;
        for (int i = 0; i < posterior.Length; i++)
        {
            double isReal = posterior[i] * families[i].Share * likelihoods[families[i].Spread] / evidence[i];
            double spread = Spreads[families[i].Spread];
            probability += isReal;
            kept += isReal * spread * spread / ((spread * spread) + variance);
        }

        return new(kept * measured, Math.Min(probability, 1));
    }

    private static double[] Likelihoods(double measured, double variance)
    {
        double LogLikelihood(double spread)
        {
            double total = (spread * spread) + variance;
            return -(Math.Log(total) + (measured * measured / total)) / 2;
        }

        return Sequences.Probabilities(Array.ConvertAll(Spreads, LogLikelihood));
    }

    private static IEnumerable<Family> FamiliesWithRealSlopes(int slopes)
    {
        for (double real = slopes; real >= 0.5; real /= ShareFactor)
        {
            for (int spread = 1; spread < Spreads.Length; spread++)
            {
                double sharpeRatio = Spreads[spread] * Math.Sqrt(Math.Max(real, 1));
                if (sharpeRatio >= LeastSharpeRatio)
                {
                    yield return new(real / slopes, spread, Math.Min(1, UsualSharpeRatio / sharpeRatio));
                }
            }
        }
    }

    /// <param name="Spread">An index of <see cref="Spreads"/>.</param>
    private readonly record struct Family(double Share, int Spread, double Weight);
}
