namespace Semiclassical.Hpc.Research;

/// <summary>
/// The book that risk and results are measured from. It is put back to its weights at every close, at no cost.
/// What they leave, and the weight of any asset that is not in the model, is in cash. With no benchmark it is all cash.
/// </summary>
internal sealed class Benchmark(Market market, BacktestPlan options)
{
    private readonly double[] growths = new double[market.Dates.Length];

    // Of each of the market's assets, for each unit of wealth, at the last close.
    private double[] units = new double[market.Count];

    public bool IsGiven => options.Fit.HasBenchmark;

    /// <summary>What one unit of wealth becomes between the row before and this one.</summary>
    public double Growth(int row) => growths[row];

    public void Advance(int row, FittedBook? book)
    {
        growths[row] = market.CashGrowth(row, options.Rate) + (IsGiven ? Vectors.Dot(units, market.ExcessGains(row, options.Rate)) : 0);
        if (IsGiven)
        {
            double[] prices = market.Prices(row);
            int[] held = Array.FindAll(book?.Traded ?? [], asset => prices[asset] != 0);
            units = Vectors.Place(Array.ConvertAll(held, asset => book!.Benchmark![market.Names[asset]] / prices[asset]), held, market.Count);
        }
    }

    /// <summary>What the opening wealth becomes, on each row from the first that is traded.</summary>
    public double[] Wealths(int firstRow)
    {
        double wealth = options.Wealth;
        return [wealth, .. growths.Skip(firstRow + 1).Select(growth => wealth *= growth)];
    }

    /// <summary>Some units for each unit of wealth, less the benchmark's.</summary>
    public double[] Beyond(double[] unitsPerWealth) => Vectors.Subtract(unitsPerWealth, units);
}
