using System.Globalization;

namespace Semiclassical.Hpc.Validation;

/// <summary>Checks made at construction. Each names its field as the problem file spells it.</summary>
internal static class Require
{
    public static InvalidProblemException Invalid(FormattableString message) => new(message.ToString(CultureInfo.InvariantCulture));

    /// <summary>A fault of one field, whose name opens the message.</summary>
    public static InvalidProblemException Invalid(FieldName field, FormattableString complaint) =>
        new($"{field} {complaint.ToString(CultureInfo.InvariantCulture)}") { Field = field.Key, Asset = field.Asset };

    /// <summary>A fault among several fields of a section, which the message names.</summary>
    public static InvalidProblemException Conflict(string section, FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture)) { Field = section };

    /// <summary>The fault of a field that names an asset which it may not.</summary>
    public static InvalidProblemException Misnamed(FieldName field, string asset, string why) =>
        new($"{field} names '{asset}', which {why}") { Field = field.Key, Asset = asset };

    public static double Finite(double value, FieldName field) =>
        double.IsFinite(value) ? value : throw Invalid(field, $"must be a finite number, not {value}");

    public static double Positive(double value, FieldName field) =>
        Finite(value, field) > 0 ? value : throw Invalid(field, $"must be positive, not {value}");

    public static double NotNegative(double value, FieldName field) =>
        Finite(value, field) >= 0 ? value : throw Invalid(field, $"must not be negative, but is {value}");

    public static double[] Vector(IEnumerable<double> values, IReadOnlyList<string> assets, string field)
    {
        ArgumentNullException.ThrowIfNull(values, field);
        double[] copy = [.. values];
        if (copy.Length != assets.Count)
        {
            throw Invalid(field, $"has {copy.Length} entries, but the model has {assets.Count} assets");
        }

        int bad = Array.FindIndex(copy, value => !double.IsFinite(value));
        return bad < 0 ? copy : throw Invalid(new(field, Asset: assets[bad]), $"must be a finite number, not {copy[bad]}");
    }

    /// <summary>A copy of a finite matrix with one row and column for each asset.</summary>
    public static double[,] Square(double[,] values, IReadOnlyList<string> assets, string field)
    {
        ArgumentNullException.ThrowIfNull(values, field);
        int n = assets.Count;
        if (values.GetLength(0) != n || values.GetLength(1) != n)
        {
            throw Invalid(field, $"is {values.GetLength(0)} by {values.GetLength(1)}, but the model has {n} assets");
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                if (!double.IsFinite(values[i, j]))
                {
                    throw Invalid(field, $"of '{assets[i]}' and '{assets[j]}' must be a finite number, not {values[i, j]}");
                }
            }
        }

        return (double[,])values.Clone();
    }
}
