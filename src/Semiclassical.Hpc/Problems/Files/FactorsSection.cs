using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads and writes the factor risk model of a problem file.</summary>
internal static class FactorsSection
{
    public static FactorModel Read(Field factors, Asset[] assets)
    {
        factors.Only("names", "exposures", "covariance", "specificVariance");
        string[]? names = factors.Optional("names")?.Items().Select(name => name.Text()).ToArray();
        Field[] rows = factors["exposures"].Items(assets.Length);
        int count = FactorModel.CheckCount(names is { Length: > 0 } ? names.Length : UsualLength(rows));
        string Asset(int row) => $"asset '{assets[row].Name}'";
        string Factor(int row) => names is { Length: > 0 } ? $"factor '{names[row]}'" : $"factor {row}";

        double[,] exposures = ReadRows(rows, count, Asset);
        double[] specific = [.. factors["specificVariance"].Items(assets.Length).Select((entry, row) => Naming(Asset, row, entry.Number))];
        double[,]? covariance = factors.Optional("covariance") is { } given ? ReadRows(OnePerFactor(given, count).Items(), count, Factor) : null;
        return new(exposures, specific, covariance, names);
    }

    public static JsonObject Write(FactorModel factors)
    {
        JsonArray Exposures(int asset) => ProblemWriter.List(Enumerable.Range(0, factors.Count).Select(factor => factors.Exposure(asset, factor)));

        var node = new JsonObject();
        if (factors.Names.Count > 0)
        {
            node["names"] = new JsonArray([.. factors.Names.Select(name => (JsonNode)name)]);
        }

        node["exposures"] = new JsonArray([.. Enumerable.Range(0, factors.AssetCount).Select(Exposures)]);
        if (factors.StatedCovariance is not null)
        {
            node["covariance"] = ProblemWriter.Square(factors.Count, factors.Covariance);
        }

        node["specificVariance"] = ProblemWriter.List(factors.SpecificVariance);
        return node;
    }

    // The odd row out is the one to name, even if it is the first.
    private static int UsualLength(Field[] rows) =>
        rows.CountBy(row => row.Value.ValueKind == JsonValueKind.Array ? row.Value.GetArrayLength() : 1).MaxBy(length => length.Value).Key;

    private static Field OnePerFactor(Field list, int count) =>
        list.Value.ValueKind == JsonValueKind.Array && list.Value.GetArrayLength() is var length && length != count
            ? throw Require.Invalid($"{list.Path} has {length} entries, but there are {count} factors")
            : list;

    private static double[,] ReadRows(Field[] rows, int count, Func<int, string> owner)
    {
        double[,] matrix = new double[rows.Length, count];
        foreach ((int row, Field entries) in rows.Index())
        {
            double[] numbers = Naming(owner, row, () => OnePerFactor(entries, count).Numbers(count));
            for (int factor = 0; factor < count; factor++)
            {
                matrix[row, factor] = numbers[factor];
            }
        }

        return matrix;
    }

    private static T Naming<T>(Func<int, string> owner, int row, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"{owner(row)}: {cause.Message}", cause);
        }
    }
}
