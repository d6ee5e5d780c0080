using System.Globalization;

namespace Semiclassical.Hpc.Research;

/// <summary>What publishers call their columns. Headings are compared by their letters alone, in lower case.</summary>
internal static class Headings
{
    private static readonly string[] AdjustedCloses = ["adjclose", "adjustedclose", "closeadj", "closeadjusted", "adjusted", "調整後終値"];

    // In order of preference.
    private static readonly string[] Closes =
    [
        .. AdjustedCloses, "close", "closelast", "closeprice", "closingprice", "settle", "settlement", "last", "lastprice", "price", "prc", "value",
        "schluss", "schlusskurs", "zuletzt", "zamkniecie", "zamknięcie", "clôture", "dernier", "cierre", "último", "fechamento", "chiusura",
        "终值", "收盘", "收盘价", "收盤價", "終値", "종가",
    ];

    private static readonly string[] Bids =
        ["bid", "bidprice", "bidclose", "closebid", "geld", "geldkurs", "compra", "achat", "kupno", "买价", "買気配"];

    private static readonly string[] Asks =
        ["ask", "askprice", "askclose", "closeask", "offer", "brief", "briefkurs", "venta", "venda", "vente", "sprzedaż", "卖价", "売気配"];

    private static readonly string[] Dividends =
    [
        "dividends", "dividend", "div", "dividendamount", "divamt", "divcash", "exdividend", "dividende", "dividenden", "dividendo", "dividendos",
        "dividendi", "dywidenda", "分红", "股息", "配当", "配当金", "배당금",
    ];

    private static readonly string[] Splits =
    [
        "split", "splits", "stocksplit", "stocksplits", "splitfactor", "splitratio", "splitcoefficient", "cfacpr", "cumfacpr", "adjfactor",
        "adjustmentfactor", "复权因子",
    ];

    private static readonly string[] Contracts =
    [
        "contract", "contractcode", "contractid", "contractname", "contractmonth", "contractsymbol", "deliverymonth", "delivery", "expiry",
        "expirydate", "expirydt", "expiration", "expirationdate", "localsymbol", "futcurgenticker", "kontrakt", "合约", "限月",
    ];

    private static readonly string[] CurrencyColumns =
        ["currency", "currencycode", "pricecurrency", "ccy", "curr", "crncy", "curcd", "curcdd", "währung", "devise", "moneda", "valuta", "waluta"];

    private static readonly string[] OtherFields =
    [
        "open", "high", "low", "change", "openprice", "highprice", "lowprice", "vwap", "turnover", "trades", "openinterest", "openint",
        "marketcap", "mktcap", "cap", "ret", "return", "returns", "shrout", "bidsize", "asksize", "capitalgains",
        "bidvolume", "askvolume", "hoch", "tief", "otwarcie", "wolumen", "ouverture", "apertura", "开盘", "始値",
    ];

    // In order of preference.
    private static readonly string[] Symbols =
    [
        "symbol", "ticker", "asset", "instrument", "security", "stock", "series", "seriesid", "pair", "code", "isin", "permno", "name",
        "id", "variable",
    ];

    // Bloomberg's and CRSP's, as in PX_LAST and DlyPrc.
    private static readonly string[] VendorPrefixes = ["px", "dly", "mth"];

    /// <summary>A close column's rank, lowest best; −1 for any other heading.</summary>
    public static int CloseRank(string heading) => Array.IndexOf(Closes, Key(heading));

    /// <summary>A symbol column's rank, lowest best; −1 for any other heading.</summary>
    public static int SymbolRank(string heading) => Array.IndexOf(Symbols, Key(heading));

    public static bool IsClose(string heading) => CloseRank(heading) >= 0;

    public static bool IsAdjusted(string heading) => AdjustedCloses.Contains(Key(heading));

    public static bool IsBid(string heading) => Bids.Contains(Key(heading));

    public static bool IsAsk(string heading) => Asks.Contains(Key(heading));

    public static bool IsDividend(string heading) => Dividends.Contains(Key(heading));

    public static bool IsSplit(string heading) => Splits.Contains(Key(heading));

    public static bool IsContract(string heading) => Contracts.Contains(Key(heading));

    public static bool IsCurrency(string heading) => CurrencyColumns.Contains(Key(heading));

    public static bool IsVolume(string heading) =>
        Key(heading) is "volume" or "vol" or "volumen" or "totalvolume" or "tickvolume" or "成交量" or "出来高";

    public static bool IsCrspPrice(string heading) => Key(heading) is "prc" or "altprc";

    public static bool IsCrspField(string heading) => Key(heading) is "permno" or "permco" or "cusip" or "ticker" or "shrout" or "ret" or "vol";

    /// <summary>Whether a heading names a field of one asset's quote, rather than an asset.</summary>
    public static bool IsField(string heading) =>
        IsClose(heading) || IsBid(heading) || IsAsk(heading) || IsDividend(heading) || IsSplit(heading) || IsVolume(heading)
        || OtherFields.Contains(Key(heading));

    public static bool IsDate(string heading) => Mentions(heading, "date") || IsTime(heading) || Key(heading) is "unix" or "day";

    public static bool IsTime(string heading) => Mentions(heading, "time");

    public static bool IsYear(string heading) => Key(heading) is "year" or "yr" or "jahr" or "année" or "año" or "ano" or "anno" or "年";

    public static bool IsMonth(string heading) => Key(heading) is "month" or "monat" or "mois" or "mes" or "mês" or "mese" or "月";

    public static bool IsDay(string heading) => Key(heading) is "day" or "tag" or "jour" or "día" or "dia" or "giorno" or "日";

    /// <summary>Whether a heading holds any of some words, which are in lower case.</summary>
    public static bool Mentions(string heading, params string[] words) => words.Any(Key(heading).Contains);

    /// <summary>Whether the user means a column, by its heading or its place counted from 1.</summary>
    public static bool IsCalled(string name, string heading, int column) =>
        name.Equals(heading, StringComparison.OrdinalIgnoreCase) || name == (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>What a heading is compared by.</summary>
    public static string Key(string heading)
    {
        string letters = string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();
        string? prefix = Array.Find(VendorPrefixes, prefix => letters.StartsWith(prefix, StringComparison.Ordinal));
        return letters[(prefix?.Length ?? 0)..];
    }
}
