using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>A column that is one field, such as the high or the volume, of an asset's quote.</summary>
internal sealed partial record QuoteField(int Index, string Asset, string Field)
{
    /// <summary>The fields that a row of headings names; null if its headings are assets, even if a few are called Value or LOW.</summary>
    public static QuoteField[]? FromRow(Layout layout, int[] columns, string fileName)
    {
        bool NamesFields(TextRow row)
        {
            bool hasPrice = columns.Any(i => Headings.IsClose(row[i]) || Headings.IsBid(row[i]));
            int count = columns.Count(i => Headings.IsField(row[i]));
            bool areMany = count > Math.Min(columns.Length / 2, 3) && 5 * count >= columns.Length;
            return hasPrice && (areMany || layout.SymbolColumn >= 0);
        }

        if (layout.Sample.Heads.FirstOrDefault(NamesFields) is not { } fields)
        {
            return null;
        }

        bool NamesAssets(TextRow row) =>
            row != fields
            && row.Cells.Length == fields.Cells.Length
            && (Headings.SymbolRank(row[0]) >= 0 || (row[0].Length == 0 && columns.Length > 1))
            && columns.All(i => row[i].Any(char.IsLetterOrDigit));

        TextRow? tickers = layout.Sample.Heads.FirstOrDefault(NamesAssets);
        return [.. columns.Select(i => new QuoteField(i, tickers?[i] ?? fileName, fields[i]))];
    }

    /// <summary>The fields of headings such as AAPL.Close or Close_AAPL; null unless all are such, and some asset has several.</summary>
    public static QuoteField[]? FromAffixes(string[] header, int[] columns)
    {
        foreach (Regex pattern in (Regex[])[AssetThenField(), FieldThenAsset()])
        {
            QuoteField Split(int column)
            {
                GroupCollection parts = pattern.Match(header[column]).Groups;
                return new(column, parts["asset"].Value, parts["field"].Value);
            }

            QuoteField[] fields = Array.ConvertAll(columns, Split);
            if (fields.All(one => Headings.IsField(one.Field)) && fields.DistinctBy(one => one.Asset).Count() < fields.Length)
            {
                return fields;
            }
        }

        return null;
    }

    [GeneratedRegex(@"^(?<asset>.+?)[._ :](?<field>(adj[._ ]?)?[a-z]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex AssetThenField();

    [GeneratedRegex(@"^[(' ]*(?<field>(adj[._ ]?)?[a-z]+)[._ :,']+(?<asset>.+?)[')]*$", RegexOptions.IgnoreCase)]
    private static partial Regex FieldThenAsset();
}
