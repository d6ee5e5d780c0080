namespace Semiclassical.Hpc.Policies;

/// <summary>Splits a book's volatility among the factors of its risk model, in proportion to their covariance with it.</summary>
internal static class FactorRisks
{
    /// <summary>With no factors there are none, and the specific part is NaN.</summary>
    /// <param name="policy">Gives the model.</param>
    /// <param name="exposures">The exposures, less the benchmark's.</param>
    /// <param name="perWealth">What turns the volatility of exposures into a share of wealth.</param>
    /// <param name="riskScale">The factor on the covariance.</param>
    public static (OrderedDictionary<string, double> ByFactor, double Specific) Of(Policy policy, double[] exposures, double perWealth, double riskScale)
    {
        if (policy.Investment.Model is not SeparableModel { Factors: { } model })
        {
            return ([], double.NaN);
        }

        // The risk model gives the correlation, so an exposure is a weight in an asset of its volatility.
        double[] weights = [.. exposures.Select((exposure, i) => exposure / model.Volatility(i))];
        int[] factors = [.. Enumerable.Range(0, model.Count)];
        double[] loadings = Array.ConvertAll(factors, factor => weights.Select((weight, i) => weight * model.Exposure(i, factor)).Sum());
        double[] variances = Array.ConvertAll(factors, factor => loadings[factor] * factors.Sum(other => model.Covariance(factor, other) * loadings[other]));
        double specific = weights.Select((weight, i) => weight * weight * model.SpecificVariance[i]).Sum();

        string NameOf(int factor) => model.Names.Count > 0 ? model.Names[factor] : $"factor {factor + 1}";
        double total = variances.Sum() + specific;
        double perVariance = total > 0 ? perWealth * Math.Sqrt(riskScale / total) : 0;
        return (new(factors.Select(factor => KeyValuePair.Create(NameOf(factor), perVariance * variances[factor]))), perVariance * specific);
    }
}
