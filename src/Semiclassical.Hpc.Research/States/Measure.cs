namespace Semiclassical.Hpc.Research;

/// <summary>What the numbers in a list of assets stand for.</summary>
/// <param name="Noun">What messages call one of them.</param>
/// <param name="Headings">The headings of their column, the best first.</param>
/// <param name="OtherMeasures">Words in the heading of a column that holds some other numbers.</param>
/// <param name="AllowsOtherAssets">Whether a name that the model lacks is passed over, rather than being an error.</param>
internal sealed record Measure(string Noun, string[] Headings, string[] OtherMeasures, bool AllowsOtherAssets)
{
    /// <summary>An asset that is absent is not held, so a misspelt name must not be passed over.</summary>
    public static Measure Units { get; } = new(
        "holding",
        ["units", "holdings", "holding", "held", "quantity", "qty", "position", "shares", "contracts"],
        ["weight", "value", "price", "notional", "exposure", "%"],
        AllowsOtherAssets: false);

    /// <summary>Every asset must have one, so a list of a whole market does no harm.</summary>
    public static Measure Prices { get; } = new(
        "price",
        ["price", "prices", "last", "last price", "mid", "close"],
        [.. Units.Headings, "weight", "notional", "exposure", "volume", "change", "return", "%"],
        AllowsOtherAssets: true);
}
