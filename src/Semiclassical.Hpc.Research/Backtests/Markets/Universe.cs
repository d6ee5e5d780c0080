namespace Semiclassical.Hpc.Research;

/// <summary>The assets and signals in play. They enter with a whole window of prices, and leave when those stop.</summary>
internal sealed class Universe(Market market, BacktestPlan options, Journal journal)
{
    private readonly SortedSet<int> members = [];

    /// <summary>In the market's order.</summary>
    public IReadOnlySet<int> Members => members;

    /// <summary>Removes the members whose prices have stopped or frozen. True if there were any.</summary>
    public bool DropStopped(int row)
    {
        int before = members.Count;
        foreach (int asset in members.ToArray())
        {
            if (market.RowsListed(row, asset) == 0)
            {
                Drop(row, asset, "its prices have stopped");
            }
            else if (IsFrozen(row, asset))
            {
                Drop(row, asset, "its price is stale, so it seems no longer to trade");
            }
        }

        return members.Count < before;
    }

    /// <summary>The members, and those that are ready to join them.</summary>
    public int[] Candidates(int row) => [.. Enumerable.Range(0, market.Count).Where(asset => members.Contains(asset) || IsReady(row, asset))];

    /// <summary>Lets assets in. Those of the first row are simply there, and make no event.</summary>
    public void Admit(int row, IEnumerable<int> assets, bool isFirstRow)
    {
        foreach (int asset in assets)
        {
            if (members.Add(asset) && !isFirstRow)
            {
                journal.Note(row, $"'{market.Names[asset]}' enters, with {options.Window} rows of history");
            }
        }
    }

    public void Drop(int row, int asset, string reason)
    {
        if (members.Remove(asset))
        {
            journal.Note(row, $"'{market.Names[asset]}' is closed out at its last price: {reason}");
        }
    }

    private bool IsReady(int row, int asset)
    {
        if (market.RowsListed(row, asset) <= options.Window)
        {
            return false;
        }

        double[] window = market.Path(asset, (row - options.Window)..row);
        bool isConstant = !window.AsSpan().ContainsAnyExcept(window[0]);
        return !(isConstant && options.Fit.MayLeaveOut) && !IsFrozen(row, asset);
    }

    // Judged from the rows up to today's. A signal may well stand still.
    private bool IsFrozen(int row, int asset)
    {
        if (!options.Fit.MendsPrices || market.Prices(row)[asset] != market.Prices(row - 1)[asset] || !market.Traded.Contains(asset))
        {
            return false;
        }

        double[] recent = market.Path(asset, (row - options.Window)..(row + 1));
        return StaleRuns.Find(recent) is [.., var last] && last.End.Value == recent.Length;
    }
}
