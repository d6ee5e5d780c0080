using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// What brokers call the columns of a list of positions or prices. Each list has the best first, as <see cref="Headings.Key"/> spells it.
/// </summary>
internal static partial class ListHeadings
{
    /// <summary>They can only count units.</summary>
    public static readonly string[] Units =
    [
        "units", "quantity", "qty", "shares", "netquantity", "netqty", "signedquantity", "currentquantity", "positionquantity", "quantityheld",
        "unitsheld", "sharesheld", "numberofshares", "noofshares", "stück", "stückzahl", "stücknominal", "stücknom", "anzahl", "aantal", "quantité",
        "cantidad", "quantità", "quantidade", "antal", "antall", "ilość", "количество", "数量", "保有数量", "持仓数量", "股票余额", "수량",
    ];

    public static readonly string[] Contracts = ["contracts", "lots", "lot", "numberofcontracts", "netcontracts", "netlots", "kontrakte"];

    /// <summary>They usually count units, but some desks mean money or weights by them.</summary>
    public static readonly string[] Positions = ["holdings", "holding", "held", "position", "positions", "pos", "netposition", "netpos", "bestand"];

    /// <summary>They count units about as often as they do not.</summary>
    public static readonly string[] Amounts = ["amount", "balance", "size", "nominal"];

    public static readonly string[] Values =
    [
        "marketvalue", "mktval", "mktvalue", "marketval", "mv", "currentvalue", "curval", "positionvalue", "markvalue", "totalvalue", "value",
        "notional", "notionalvalue", "exposure", "netexposure", "kurswert", "marktwert", "wert", "lokalewaarde", "waarde", "valeur", "valorisation",
        "valor", "controvalore", "marknadsvärde", "wartość", "стоимость", "評価額", "市值",
    ];

    public static readonly string[] Weights = ["weight", "weights", "allocation", "portfolioweight", "percentofaccount", "ofnav", "ofportfolio"];

    /// <summary>A bare "price" may be what was paid, and a close may be yesterday's.</summary>
    public static readonly string[] Prices =
    [
        "lastprice", "last", "ltp", "currentprice", "marketprice", "markprice", "mark", "aktuellerkurs", "mid", "midprice", "price", "prices",
        "shareprice", "unitprice", "kurs", "koers", "cours", "precio", "prezzo", "preço", "цена", "現在値", "现价", "slotkoers",
    ];

    public static readonly string[] Multipliers = ["multiplier", "mult", "contractmultiplier", "contractsize", "pointvalue"];

    public static readonly string[] Sides = ["side", "longshort", "ls", "direction", "positionside", "buysell", "bs", "longorshort", "richtung"];

    public static readonly string[] Longs = ["long", "longquantity", "longqty", "longposition"];

    public static readonly string[] Shorts = ["short", "shortquantity", "shortqty", "shortposition"];

    public static readonly string[] Strikes = ["strike", "strikeprice"];

    private static readonly string[][] OfNumbers = [Units, Contracts, Positions, Amounts, Values, Weights, Prices, Longs];

    /// <summary>The place of a heading in a list of them; −1 if it is absent. A currency, or a part in brackets, does not count.</summary>
    public static int Rank(string heading, string[] known)
    {
        string bare = Bracketed().Replace(heading, "");
        if (Currencies.NamedIn(bare) is { } currency)
        {
            bare = bare.Replace($" in {currency}", "", StringComparison.Ordinal).Replace(currency, "", StringComparison.Ordinal);
        }

        return Array.IndexOf(known, Headings.Key(bare));
    }

    /// <summary>The rank of a price's heading, lowest best; −1 for any other. In a list, a value is no price.</summary>
    public static int PriceRank(string heading)
    {
        bool isClose = Headings.IsClose(heading) && Rank(heading, Values) < 0;
        return Rank(heading, Prices) is >= 0 and var rank ? rank : isClose ? Prices.Length + Headings.CloseRank(heading) : -1;
    }

    public static bool IsOfNumbers(string heading) =>
        OfNumbers.Any(known => Rank(heading, known) >= 0) || Headings.IsClose(heading) || Headings.IsBid(heading);

    public static bool IsOfWeights(string heading) =>
        heading.Contains('%') || Headings.Mentions(heading, "weight", "alloc", "percent", "pct", "fraction", "gewicht", "anteil", "poids", "peso");

    public static bool IsOfMoney(string heading) =>
        Rank(heading, Values) >= 0 || Currencies.NamedIn(heading) is not null
        || Headings.Mentions(heading, "value", "notional", "exposure", "money", "dollar", "usd", "cash", "betrag", "montant", "importe");

    /// <summary>Whether a heading speaks of what was paid or gained, or of the market's activity.</summary>
    public static bool IsOfOtherFigures(string heading) =>
        Headings.Mentions(heading, "cost", "avg", "average", "entry", "purchase", "paid", "gain", "profit", "pnl", "volume", "change", "return");

    /// <summary>Whether a column tells apart positions in one asset that add up.</summary>
    public static bool IsOfParts(string heading) =>
        Headings.Mentions(heading, "account", "acct", "portfolio", "strategy", "sleeve", "broker", "custodian", "konto", "depot", "compte", "acquired")
        || Headings.Key(heading) is "book" or "fund" or "lotid" or "ticket" or "opendate" or "opendatetime" or "purchasedate";

    /// <summary>Whether a column belongs in a list of trades or orders.</summary>
    public static bool IsOfTrades(string heading) =>
        Headings.Mentions(heading, "transaction", "proceeds", "exectime", "timeplaced", "orderid", "ordertype", "tradeid", "settlementdate")
        || Headings.Key(heading) is "action" or "tradedate" or "datetime";

    [GeneratedRegex(@"\s*[(\[].*[)\]]")]
    private static partial Regex Bracketed();
}
