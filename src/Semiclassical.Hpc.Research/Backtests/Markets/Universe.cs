namespace Semiclassical.Hpc.Research;

/// <summary>
/// The assets and signals that are modelled. They enter with enough rows of prices, and leave when they are delisted.
/// A halted asset stays, unless too little of its window is left to fit; an account then still holds it until it reopens.
/// </summary>
internal sealed class Universe(Market market, BacktestPlan options, Journal journal)
{
    private readonly SortedSet<int> members = [];

    // Those that left during a halt that still lasts.
    private readonly SortedSet<int> stranded = [];

    /// <summary>In the market's order.</summary>
    public IReadOnlySet<int> Members => members;

    /// <summary>Notes the day's halts, and removes the members that are delisted or halted for too long. True if there were any.</summary>
    public bool DropStopped(int row)
    {
        foreach (int asset in members.Concat(stranded))
        {
            NoteHalt(row, asset);
        }

        stranded.RemoveWhere(asset => !market.IsHalted(row, asset));
        int before = members.Count;
        foreach (int asset in members.ToArray())
        {
            if (market.RowsListed(row, asset) == 0)
            {
                Drop(row, asset, "it never trades again");
            }
            else if (IsMostlyHalted(row, asset))
            {
                Drop(row, asset, "it is halted on over half the rows of its window");
            }
        }

        return members.Count < before;
    }

    /// <summary>The members, and those that are ready to join them.</summary>
    public int[] Candidates(int row) => [.. Enumerable.Range(0, market.Count).Where(asset => members.Contains(asset) || IsReady(row, asset))];

    /// <summary>The rows before this one on which a listed asset is fitted.</summary>
    public Range Window(int row, int asset) => (row - RowsFitted(row, asset))..row;

    /// <summary>Lets assets in. Those of the first row are simply there, and make no event.</summary>
    public void Admit(int row, IEnumerable<int> assets, bool isFirstRow)
    {
        foreach (int asset in assets)
        {
            if (members.Add(asset) && !isFirstRow)
            {
                journal.Note(row, $"'{market.Names[asset]}' enters, with {RowsFitted(row, asset)} rows of history");
            }
        }
    }

    public void Drop(int row, int asset, string reason)
    {
        if (!members.Remove(asset))
        {
            return;
        }

        string name = market.Names[asset];
        if (market.IsHalted(row, asset))
        {
            stranded.Add(asset);
            journal.Note(row, $"'{name}' leaves the model, and is closed out when it reopens: {reason}");
            return;
        }

        double payout = market.RowsListed(row, asset) == 0 ? options.DelistingPayout[name] : 1;
        journal.Note(row, $"'{name}' is closed out at {(payout == 1 ? "" : $"{Wording.Percent(payout)} of ")}its last price: {reason}");
    }

    private void NoteHalt(int row, int asset)
    {
        (double before, double now) = (market.Prices(row - 1)[asset], market.Prices(row)[asset]);
        if (market.IsHalted(row, asset) && !market.IsHalted(row - 1, asset))
        {
            journal.Note(row, $"'{market.Names[asset]}' is halted, so no account trades it until it reopens");
        }
        else if (market.IsHalted(row - 1, asset) && !market.IsHalted(row, asset))
        {
            string move = before > 0 && now > 0 && now != before ? $", and {Wording.Move(now / before)}" : "";
            journal.Note(row, $"'{market.Names[asset]}' reopens{move}");
        }
    }

    private bool IsReady(int row, int asset)
    {
        if (market.RowsListed(row, asset) <= options.RowsToEnter || market.IsHalted(row, asset) || IsMostlyHalted(row, asset))
        {
            return false;
        }

        double[] window = market.Path(asset, Window(row, asset));
        bool isConstant = !window.AsSpan().ContainsAnyExcept(window[0]);
        return !(isConstant && options.Fit.MayLeaveOut);
    }

    private bool IsMostlyHalted(int row, int asset) => 2 * market.RowsHalted(Window(row, asset), asset) > RowsFitted(row, asset);

    private int RowsFitted(int row, int asset) => Math.Min(options.Window, market.RowsListed(row, asset) - 1);
}
