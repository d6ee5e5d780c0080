namespace Semiclassical.Hpc.Research;

/// <summary>Joins a vendor's tables into a risk model, by the names of their assets and factors.</summary>
internal static class RiskTables
{
    /// <summary>An asset that lacks exposures or a specific risk is not in the model.</summary>
    public static RiskModel Join(NamedTable exposures, NamedTable? covariance, NamedTable? specificRisk, NamedTable? specificVariance)
    {
        if ((specificRisk is null) == (specificVariance is null))
        {
            throw new InvalidProblemException("--exposures needs one of --specific-risk and --specific-variance");
        }

        Dictionary<string, double> variances = SpecificVariances(specificRisk ?? specificVariance!, isVariance: specificRisk is null);
        string[] assets = [.. exposures.Rows.Where(variances.ContainsKey)];
        string[] factors = [.. exposures.Columns];
        if (assets.Length == 0)
        {
            throw Require.Invalid($"{exposures.Source}: none of its assets, such as '{exposures.Rows[0]}', has a specific risk");
        }

        // A list of entries leaves out its zeros, but a blank in a full table is a hole.
        double Exposure(int asset, int factor) => exposures[assets[asset], factors[factor]] ?? (exposures.IsSparse
            ? 0
            : throw Require.Invalid($"{exposures.Source}: '{assets[asset]}' has no exposure to '{factors[factor]}'; write 0 if it has none"));

        var model = new FactorModel(
            Vectors.Table(assets.Length, factors.Length, Exposure),
            assets.Select(asset => variances[asset]),
            covariance is null ? null : Covariance(covariance, factors),
            factors);
        return new(assets, model);
    }

    // A factor that no asset is exposed to adds nothing, so the table may have more. It may also give only one triangle.
    private static double[,] Covariance(NamedTable table, string[] factors)
    {
        if (factors.FirstOrDefault(factor => table[factor, factor] is null) is { } absent)
        {
            throw Require.Invalid($"{table.Source}: there is no variance of the factor '{absent}', which the exposures have");
        }

        double Entry(int row, int column) => table[factors[row], factors[column]] ?? table[factors[column], factors[row]] ?? (table.IsSparse
            ? 0
            : throw Require.Invalid($"{table.Source}: there is no covariance of '{factors[row]}' and '{factors[column]}'"));
        return Vectors.Table(factors.Length, factors.Length, Entry);
    }

    private static Dictionary<string, double> SpecificVariances(NamedTable table, bool isVariance)
    {
        Dictionary<string, double> given = table.OnlyColumn();
        string heading = table.Columns[0];
        bool Says(params string[] words) => words.Any(word => heading.Contains(word, StringComparison.OrdinalIgnoreCase));
        if (isVariance ? Says("vol", "std") && !Says("var") : Says("var"))
        {
            string other = isVariance ? "--specific-risk" : "--specific-variance";
            throw Require.Invalid($"{table.Source}: the numbers are headed '{heading}', so give them as {other}");
        }

        foreach ((string asset, double value) in given)
        {
            Require.Positive(value, $"{table.Source}: the specific {(isVariance ? "variance" : "risk")} of '{asset}'");
        }

        return given.ToDictionary(own => own.Key, own => isVariance ? own.Value : own.Value * own.Value);
    }
}
