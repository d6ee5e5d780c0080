using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// The prior that a panel's assets share: either none reverts, or some share of them does, near a common speed. Each such case is a family.
/// The stress command `estimator` checks these constants.
/// </summary>
internal sealed class SpeedPrior
{
    /// <summary>Reversion that leaves less than e⁻³ of a move after one step is too fast for the data to time.</summary>
    public const double FastestPerStep = 3;

    private const double Slowest = 0.1;

    // Distances between speeds are in their logarithms.
    private const double GridSpacing = 0.05;
    private const double FamilyWidth = 0.7;
    private const double FirstCentreAboveSlowest = 0.9;
    private const double LastCentreBelowOnePerStep = 0.7;
    private const int Centres = 10;

    private const double NoneReverts = 0.5;

    // The share of a family's reverting assets that may have any speed at all.
    private const double Strays = 0.02;

    // A speed λ pays a Sharpe ratio of √(λ/2). Beyond this one, a family's weight falls as 1 / λ.
    private const double FastestPlausible = 50;

    private static readonly double[] RevertingShares = [0.1, 0.5, 1];

    private readonly List<Family> families = [];

    /// <param name="step">The shortest sampling interval, in years.</param>
    public SpeedPrior(double step)
    {
        double lowest = Math.Log(Math.Min(Slowest, 0.01 / step));
        int count = (int)((Math.Log(FastestPerStep / step) - lowest) / GridSpacing) + 1;
        double[] logs = [.. Enumerable.Range(0, count).Select(i => lowest + (i * GridSpacing))];
        Speeds = [0, .. logs.Select(Math.Exp)];

        double first = lowest + FirstCentreAboveSlowest;
        double last = -Math.Log(step) - LastCentreBelowOnePerStep;
        double[] centres = [.. Enumerable.Range(0, Centres).Select(i => double.Lerp(first, last, i / (Centres - 1.0)))];
        double[] plausibility = Sequences.Probabilities(Array.ConvertAll(centres, centre => Math.Min(0, Math.Log(FastestPlausible) - centre)));

        families.Add(new(NoneReverts, [1, .. new double[count]]));
        foreach ((double centre, double weight) in centres.Zip(plausibility))
        {
            double[] near = Sequences.Probabilities(Array.ConvertAll(logs, log => -Math.Pow((log - centre) / FamilyWidth, 2) / 2));
            foreach (double share in RevertingShares)
            {
                double[] chances = [1 - share, .. near.Select(chance => share * double.Lerp(chance, 1.0 / count, Strays))];
                families.Add(new((1 - NoneReverts) * weight / RevertingShares.Length, chances));
            }
        }
    }

    /// <summary>The speeds that are weighed, a year. The first is 0.</summary>
    public double[] Speeds { get; }

    /// <summary>Each asset's probability of each speed, given every asset's likelihood of each.</summary>
    /// <param name="witnesses">The share of the assets that counts as independent evidence for a family.</param>
    public double[][] Posteriors(double[][] likelihoods, double witnesses)
    {
        double Evidence(Family family, double[] likelihood) => TensorPrimitives.Dot<double>(family.Chances, likelihood) + 1e-300;
        double LogPosterior(Family family) =>
            Math.Log(family.Weight) + (witnesses * likelihoods.Sum(likelihood => Math.Log(Evidence(family, likelihood))));

        double[] familyPosterior = Sequences.Probabilities([.. families.Select(LogPosterior)]);
        double[] PosteriorOf(double[] likelihood)
        {
            double[] posterior = new double[Speeds.Length];
            foreach ((Family family, double probability) in families.Zip(familyPosterior))
            {
                TensorPrimitives.MultiplyAdd<double>(family.Chances, probability / Evidence(family, likelihood), posterior, posterior);
            }

            TensorPrimitives.Multiply<double>(posterior, likelihood, posterior);
            TensorPrimitives.Divide<double>(posterior, TensorPrimitives.Sum<double>(posterior), posterior);
            return posterior;
        }

        return Array.ConvertAll(likelihoods, PosteriorOf);
    }

    /// <param name="Chances">One asset's probability of each speed, within the family.</param>
    private sealed record Family(double Weight, double[] Chances);
}
