using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>An account at one close, after any trade. Exposures and the turnover are shares of wealth.</summary>
internal sealed record Snapshot(DateTime Date, double Wealth, double Drawdown, double Gross, double Net, double Turnover, double Costs, double[] Holdings);

/// <summary>One strategy's cash and holdings through time. Once its wealth is gone it is closed.</summary>
internal sealed class Account(string name, int assets, double wealth)
{
    private readonly List<Snapshot> history = [];
    private double[] holdings = new double[assets];
    private double cash = wealth, peak = wealth;

    public string Name => name;

    public double OpeningWealth { get; } = wealth;

    public IReadOnlyList<Snapshot> History => history;

    public DateTime? RuinedOn { get; private set; }

    /// <summary>Grows the cash, marks to the prices, and trades to the units wanted for each unit of wealth, if any are given.</summary>
    public void Close(DateTime date, double[] prices, double growth, double[]? unitsPerWealth, double cost)
    {
        cash *= RuinedOn is null ? growth : 1;
        double before = cash + TensorPrimitives.Dot<double>(holdings, prices), after = before, traded = 0;
        if (unitsPerWealth is not null && before > 0)
        {
            // The weights hold for the wealth that the costs leave.
            for (int pass = 0; pass < 100 && after > 0; pass++)
            {
                traded = Enumerable.Range(0, assets).Sum(i => Math.Abs(((unitsPerWealth[i] * after) - holdings[i]) * prices[i]));
                after = before - (cost * traded);
            }

            holdings = [.. unitsPerWealth.Select(units => units * after)];
        }

        if (!(after > 0))
        {
            (RuinedOn, holdings) = (RuinedOn ?? date, new double[assets]);
        }

        double[] values = [.. holdings.Zip(prices, (units, price) => units * price)];
        (cash, peak) = (after - values.Sum(), Math.Max(peak, after));
        double Share(double value) => value == 0 ? 0 : value / (after > 0 ? after : before);
        history.Add(new(date, after, 1 - (after / peak), Share(values.Sum(Math.Abs)), Share(values.Sum()), Share(traded), cost * traded, holdings));
    }
}
