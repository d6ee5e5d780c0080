using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// One asset with a decaying forecast, traded daily for ever. Trading a weight x costs spread |x| + impact |x|^1.5.
/// Dynamic programming on a grid gives the yearly mean-variance gain of any policy, and of the best of all.
/// </summary>
internal sealed record OneForecastOptimum(double Sharpe, double HalfLifeDays, double Spread, double Impact)
{
    private const double Day = 1.0 / 252;
    private const double Volatility = 0.3;
    private const double Gamma = 5;
    private const double Risk = Gamma * Volatility * Volatility;
    private const int Levels = 61;
    private const int Weights = 301;
    private const int Sweeps = 1500;
    private const int SweepsPerImprovement = 50;

    private double Size => Sharpe * Volatility;

    private double Spacing => 7 * Size / Risk / (Weights - 1);

    public double BestGain() => Gain(places: null);

    /// <summary>The gain of the library's trades.</summary>
    public double RuleGain()
    {
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0, Volatility))]);
        var policy = new LivePolicy(new Solver(model, Utility.Crra(Gamma), horizon: 10)
        {
            Forecasts = [new("only", 0, HalfLifeDays * Day, Size)],
            Costs = new() { Proportional = Spread, Volume = 1, Impact = Impact / (Volatility * Math.Sqrt(Day)), Interval = Day },
        });
        double[] holdings = [0];
        policy.Refresh(0, [1], 1, holdings);
        double Place(int level, int held)
        {
            TradeSummary trade = policy.Trade(0, [1], 1, [Weight(held)], holdings, new TradeInputs { Forecasts = [Forecast(level)] });
            return trade.Reason is null ? Math.Clamp((holdings[0] / Spacing) + (Weights / 2), 0, Weights - 1) : throw new InvalidOperationException(trade.Reason);
        }

        return Gain(Table(Place));
    }

    private static double[][] Table(Func<int, int, double> entry, int columns = Weights) =>
        [.. Enumerable.Range(0, Levels).Select(level => Enumerable.Range(0, columns).Select(column => entry(level, column)).ToArray())];

    private double Forecast(int level) => 4 * Size * ((2.0 * level / (Levels - 1)) - 1);

    private double Weight(int place) => (place - (Weights / 2)) * Spacing;

    // Relative value iteration. The policy is the place on the grid that each state trades to; without one, it is improved as it goes.
    private double Gain(double[][]? places)
    {
        var trades = new GridTrades(Spacing, Spread, Impact);
        double keep = Math.Pow(0.5, 1 / HalfLifeDays);
        double[][] chances = Table((from, to) => Math.Exp(-Math.Pow((Forecast(to) - (keep * Forecast(from))) / Size, 2) / (2 * (1 - (keep * keep)))), Levels);
        Array.ForEach(chances, row => TensorPrimitives.Divide(row, row.Sum(), row));
        double[][] daily = Table((level, place) => Day * Weight(place) * (Forecast(level) - (Risk * Weight(place) / 2)));
        double[][] value = Table((_, _) => 0);
        double[][] after = Table((_, _) => 0);
        double[][] policy = places ?? Table((_, place) => place);
        double[][] tolls = Table((level, place) => trades.Cost(policy[level][place] - place));
        double rate = 0;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int level = 0; level < Levels; level++)
            {
                daily[level].CopyTo(after[level], 0);
                for (int next = 0; next < Levels; next++)
                {
                    if (chances[level][next] > 1e-9)
                    {
                        TensorPrimitives.MultiplyAdd(value[next], chances[level][next], after[level], after[level]);
                    }
                }

                if (places is null && sweep % SweepsPerImprovement == 0)
                {
                    policy[level] = trades.Best(after[level]);
                    tolls[level] = [.. policy[level].Select((to, from) => trades.Cost(to - from))];
                }
            }

            rate = GridTrades.Interpolate(after[Levels / 2], policy[Levels / 2][Weights / 2]) - tolls[Levels / 2][Weights / 2];
            for (int level = 0; level < Levels; level++)
            {
                for (int place = 0; place < Weights; place++)
                {
                    value[level][place] = GridTrades.Interpolate(after[level], policy[level][place]) - tolls[level][place] - rate;
                }
            }
        }

        return rate / Day;
    }
}
