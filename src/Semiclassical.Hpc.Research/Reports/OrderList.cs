using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A trade as a list of orders to send.</summary>
public static class OrderList
{
    private static readonly string[] Headings = ["asset", "side", "units", "price", "value"];

    /// <summary>
    /// A CSV table with a row for each asset that trades: its name, <c>buy</c> or <c>sell</c>, the units, the price that the trade was
    /// decided at, and their product. With no orders it has the headings alone.
    /// </summary>
    /// <param name="trade">The trade.</param>
    /// <param name="state">The state that it was decided at.</param>
    /// <exception cref="InvalidOperationException">The trade has no result.</exception>
    public static string ToCsv(TradeResult trade, MarketState state)
    {
        ArgumentNullException.ThrowIfNull(trade);
        ArgumentNullException.ThrowIfNull(state);
        if (trade.Summary is not { Status: SolveStatus.Converged, Model: { } model })
        {
            throw new InvalidOperationException(trade.Summary.Reason);
        }

        using SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        writer.Header.Add(Headings);
        writer.Header.Write();
        foreach ((int asset, double units) in trade.Trades.Index().Where(order => order.Item != 0))
        {
            using SepWriter.Row row = writer.NewRow();
            row["asset"].Set(model.AssetNames[asset]);
            row["side"].Set(units > 0 ? "buy" : "sell");
            row["units"].Format(Math.Abs(units));
            row["price"].Format(state.Prices[asset]);
            row["value"].Format(Math.Round(Math.Abs(units) * state.Prices[asset], 6));
        }

        return writer.ToString();
    }
}
