namespace Semiclassical.Hpc.Research;

/// <summary>The prices of every contract of one future that a file quotes.</summary>
internal sealed class ContractPrices
{
    private readonly Dictionary<(string Contract, DateTimeOffset Date), double> prices = [];
    private readonly Dictionary<string, (DateTimeOffset Last, DateTimeOffset First, int Place)> lives = [];

    public bool IsEmpty => prices.Count == 0;

    public void Add(string contract, DateTimeOffset date, double price)
    {
        prices[(contract, date)] = price;
        (DateTimeOffset last, DateTimeOffset first, int place) = lives.GetValueOrDefault(contract, (date, date, lives.Count));
        lives[contract] = (date > last ? date : last, date < first ? date : first, place);
    }

    /// <summary>Of some contracts, the one whose prices end first; and of those that last to the file's end, the one that began first.</summary>
    public string? Front(IEnumerable<string?> contracts) => contracts.OfType<string>().MinBy(contract => lives[contract]);

    /// <summary>The old contract's price over the new one's, on the old one's last date or else the next; null if neither has both.</summary>
    public double? Ratio(string old, string next, DateTimeOffset lastOfOld, DateTimeOffset firstOfNext) =>
        RatioOn(lastOfOld, old, next) ?? RatioOn(firstOfNext, old, next);

    private double? RatioOn(DateTimeOffset date, string old, string next) =>
        prices.TryGetValue((old, date), out double sold) && prices.TryGetValue((next, date), out double bought) ? sold / bought : null;
}
