namespace Semiclassical.Hpc.Research;

/// <summary>What publishers call their columns.</summary>
internal static class Headings
{
    // In order of preference.
    private static readonly string[] Closes =
    [
        "adjclose", "adjustedclose", "closeadj", "adjusted", "close", "closelast", "closeprice", "closingprice", "settle", "pxlast", "last", "lastprice", "price", "value",
        "schluss", "schlusskurs", "zuletzt", "zamkniecie", "zamknięcie", "clôture", "dernier", "cierre", "último", "终值", "收盘", "終値",
    ];

    private static readonly string[] Companions =
    [
        "open", "high", "low", "volume", "vol", "change", "bid", "ask", "dividends", "stocksplits", "openprice", "highprice", "lowprice", "pxopen", "pxvolume",
        "hoch", "tief", "volumen", "otwarcie", "wolumen", "ouverture", "apertura", "开盘", "始値",
    ];

    private static readonly string[] Symbols = ["symbol", "ticker", "asset", "instrument", "security", "stock", "series", "seriesid", "pair", "code", "isin", "permno", "name", "id", "variable"];

    /// <summary>A close column's rank, lowest best; −1 for any other heading.</summary>
    public static int CloseRank(string heading) => Array.IndexOf(Closes, Key(heading));

    /// <summary>Whether a heading names a field of one asset's quote, rather than an asset.</summary>
    public static bool IsField(string heading) => CloseRank(heading) >= 0 || Companions.Contains(Key(heading));

    /// <summary>A symbol column's rank, lowest best; −1 for any other heading.</summary>
    public static int SymbolRank(string heading) => Array.IndexOf(Symbols, Key(heading));

    public static bool IsDate(string heading) => Key(heading) is var key && (key.Contains("date", StringComparison.Ordinal) || key.Contains("time", StringComparison.Ordinal) || key is "unix" or "day");

    private static string Key(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();
}
