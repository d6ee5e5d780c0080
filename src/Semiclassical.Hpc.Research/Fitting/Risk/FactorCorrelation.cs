namespace Semiclassical.Hpc.Research;

/// <summary>A correlation ρ = Bᵀ B + D, from the loadings B on independent factors and each asset's specific share D.</summary>
internal sealed class FactorCorrelation : ICorrelation
{
    // B D⁻¹, and the core I + B D⁻¹ Bᵀ of Woodbury's identity.
    private readonly double[][] weighted;
    private readonly Cholesky core;

    /// <param name="loadings">A row for each factor, and a column for each asset.</param>
    public FactorCorrelation(double[][] loadings, double[] specificShares, double shrinkage = 0, double? witnesses = null)
    {
        Loadings = loadings;
        SpecificShares = specificShares;
        Shrinkage = shrinkage;
        Witnesses = witnesses ?? CountWitnesses();
        weighted = Array.ConvertAll(loadings, loading => Vectors.Divide(loading, specificShares));
        core = new(loadings.Length, (i, j) => (i == j ? 1 : 0) + Vectors.Dot(weighted[i], loadings[j]));
    }

    public double[][] Loadings { get; }

    /// <summary>The share of each asset's variance that no factor explains.</summary>
    public double[] SpecificShares { get; }

    public double Shrinkage { get; }

    public double Witnesses { get; }

    public static FactorCorrelation Of(FactorModel model)
    {
        double[] volatilities = Vectors.Of(model.AssetCount, model.Volatility);
        double[][] loadings = Array.ConvertAll(model.Loadings, loading => Vectors.Divide(loading, volatilities));
        return new(loadings, Vectors.Of(model.AssetCount, model.SpecificShare));
    }

    /// <summary>The risk model of assets with these yearly volatilities.</summary>
    public FactorModel ToModel(double[] volatilities)
    {
        double[,] exposures = Vectors.Table(volatilities.Length, Loadings.Length, (asset, factor) => volatilities[asset] * Loadings[factor][asset]);
        return new(exposures, volatilities.Zip(SpecificShares, (volatility, share) => volatility * volatility * share));
    }

    public double[] Times(double[] vector)
    {
        double[] product = Vectors.Multiply(vector, SpecificShares);
        foreach (double[] loading in Loadings)
        {
            Vectors.AddTo(product, Vectors.Dot(loading, vector), loading);
        }

        return product;
    }

    public double[] Solve(double[] vector)
    {
        double[] solution = Vectors.Divide(vector, SpecificShares);
        double[] factorParts = core.Solve(Array.ConvertAll(weighted, loading => Vectors.Dot(loading, vector)));
        foreach ((double part, double[] loading) in factorParts.Zip(weighted))
        {
            Vectors.AddTo(solution, -part, loading);
        }

        return solution;
    }

    public ICorrelation Among(int[] assets) => new FactorCorrelation(
        Array.ConvertAll(Loadings, loading => Vectors.Pick(loading, assets)), Vectors.Pick(SpecificShares, assets), Shrinkage, Witnesses);

    // Bᵀ B and B Bᵀ have the same sum of squares.
    private double CountWitnesses()
    {
        double squares = Loadings.Sum(one => Loadings.Sum(other => Math.Pow(Vectors.Dot(one, other), 2)));
        double offDiagonal = squares - SpecificShares.Sum(share => (1 - share) * (1 - share));
        return 1 / (1 + (Math.Max(offDiagonal, 0) / SpecificShares.Length));
    }
}
