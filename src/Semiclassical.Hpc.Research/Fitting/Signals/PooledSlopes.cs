using System.Numerics.Tensors;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// The posterior of the slopes, as Sharpe ratios. A signal may forecast the market, which moves each asset by its covariance with
/// the equally weighted portfolio, and any single asset besides. Each effect in turn is measured on what the others' posterior means
/// leave unexplained, until none changes: the mean-field approximation.
/// </summary>
internal sealed class PooledSlopes
{
    private const int MostSweeps = 50;

    // In standard errors.
    private const double Settled = 1e-3;

    private readonly SlopeEvidence evidence;
    private readonly Effect[] effects;
    private readonly SlopeBelief[,] beliefs;

    // For each signal and asset, the gradient of a year's log-likelihood at the present means.
    private readonly double[][] gradients;

    public PooledSlopes(SlopeEvidence evidence, Plain noiseCorrelation, CancellationToken cancellation)
    {
        this.evidence = evidence;
        Plain precision = noiseCorrelation.Inverse();
        effects = [.. EffectsOn(noiseCorrelation, precision, evidence.Signals)];
        beliefs = new SlopeBelief[effects.Length, evidence.Signals];
        gradients = (precision * evidence.Scores).ToColumnArrays();

        double change = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && change > Settled; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            change = Sweep();
        }
    }

    /// <summary>The sum of the effects that reach an asset. It is real if any of them is.</summary>
    public SlopeBelief Of(int asset, int signal)
    {
        double mean = 0;
        double noneIsReal = 1;
        for (int effect = 0; effect < effects.Length; effect++)
        {
            double loading = effects[effect].Loadings[asset];
            mean += loading * beliefs[effect, signal].Mean;
            noneIsReal *= loading == 0 ? 1 : 1 - beliefs[effect, signal].Probability;
        }

        return new(mean, 1 - noneIsReal);
    }

    // A lone asset is the market.
    private static IEnumerable<Effect> EffectsOn(Plain correlation, Plain precision, int signals)
    {
        int assets = correlation.RowCount;
        var covariances = correlation.RowSums();
        var market = covariances / Math.Sqrt(covariances.Sum());
        yield return new(market.ToArray(), (precision * market).ToArray(), new SlopePrior(signals), FirstSlope: 0);

        var ownPrior = new SlopePrior(assets * signals);
        for (int asset = 0; assets > 1 && asset < assets; asset++)
        {
            double[] alone = new double[assets];
            alone[asset] = 1;
            yield return new(alone, precision.Column(asset).ToArray(), ownPrior, asset * signals);
        }
    }

    // Gives the largest change.
    private double Sweep()
    {
        double largest = 0;
        for (int effect = 0; effect < effects.Length; effect++)
        {
            for (int signal = 0; signal < evidence.Signals; signal++)
            {
                largest = Math.Max(largest, Update(effect, signal));
            }
        }

        return largest;
    }

    private double Update(int index, int signal)
    {
        Effect effect = effects[index];
        double curvature = TensorPrimitives.Dot<double>(effect.Loadings, effect.Weights) * evidence.Overlaps[signal, signal];
        double before = beliefs[index, signal].Mean;
        double measured = before + (TensorPrimitives.Dot<double>(effect.Loadings, gradients[signal]) / curvature);
        double variance = evidence.Inflations[signal] / (curvature * evidence.Years);
        beliefs[index, signal] = effect.Prior.Weigh(effect.FirstSlope + signal, measured, variance);

        double change = beliefs[index, signal].Mean - before;
        for (int other = 0; other < evidence.Signals; other++)
        {
            TensorPrimitives.MultiplyAdd<double>(effect.Weights, -change * evidence.Overlaps[signal, other], gradients[other], gradients[other]);
        }

        return Math.Abs(change) / Math.Sqrt(variance);
    }

    /// <param name="Loadings">How much of the effect each asset gets.</param>
    /// <param name="Weights">The portfolio that best measures it.</param>
    /// <param name="FirstSlope">Where its slopes, one a signal, start among those of the prior.</param>
    private sealed record Effect(double[] Loadings, double[] Weights, SlopePrior Prior, int FirstSlope);
}
