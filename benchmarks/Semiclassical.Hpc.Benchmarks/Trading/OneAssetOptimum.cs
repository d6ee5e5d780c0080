namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// One exponential-OU asset with a bound on its weight, traded daily for a year from cash at its level. A trade of x costs cost |x| + impact |x|^1.5.
/// Backward induction on a trinomial tree gives the exact value of any policy, and of the best of all.
/// </summary>
internal sealed record OneAssetOptimum(double Speed, double Volatility, double Gamma, double Cost, double Bound, double Impact = 0)
{
    private const int Days = 252;
    private const double Day = 1.0 / Days;
    private const int Weights = 301;

    /// <summary>The library trades from every so many weights, and the rest are interpolated.</summary>
    private const int Stride = 10;

    /// <summary>The tree reaches this many stationary standard deviations either way.</summary>
    private const double Reach = 6.5;

    /// <summary>The weight that a policy trades to from each, given the log price, the days left and the value of holding each weight.</summary>
    private delegate double[] Decide(double logPrice, int daysLeft, double[] valueHeld);

    private GridTrades Trades => new(2 * Bound / (Weights - 1), Cost, Impact);

    private double Spacing => Volatility * Math.Sqrt(3 * Day);

    /// <summary>The log of the certainty equivalent under the best policy there is.</summary>
    public double BestGrowth() => Growth((_, _, valueHeld) => [.. Trades.Best(valueHeld).Select(Weight)]);

    /// <summary>The same under the library's trades.</summary>
    public double RuleGrowth()
    {
        var model = new SeparableModel([new("A", PriceProcess.ExponentialOu(Speed, level: 1, Volatility))]);
        var problem = new Problem(model, Utility.Crra(Gamma), horizon: 1, new MarketState(0, [1], 1))
        {
            Limits = new() { MinWeight = -Bound, MaxWeight = Bound },
            Costs = new() { Proportional = Cost, Interval = Day, Volume = 1, Impact = Impact / (Volatility * Math.Sqrt(Day)) },
        };
        var policy = new LivePolicy(problem.CreateSolver());
        return Growth((logPrice, daysLeft, _) =>
        {
            double time = 1 - (daysLeft * Day);
            double[] price = [Math.Exp(logPrice)];
            double[] holdings = [double.NaN];
            policy.Refresh(time, price, 1, holdings);
            double From(double weight) =>
                policy.Trade(time, price, 1, [weight / price[0]], holdings).Status == TickStatus.Accepted ? holdings[0] * price[0] : double.NaN;
            double[] sampled = [.. Enumerable.Range(0, (Weights / Stride) + 1).Select(k => From(Weight(k * Stride)))];
            return [.. Enumerable.Range(0, Weights).Select(k => double.Lerp(sampled[k / Stride], sampled[(k + Stride - 1) / Stride], k % Stride / (double)Stride))];
        });
    }

    private double Growth(Decide decide)
    {
        int half = (int)(Reach * Volatility / Math.Sqrt(2 * Speed) / Spacing) + 1;
        double[][] value = [.. Enumerable.Range(-half, (2 * half) + 1).Select(_ => new double[Weights])];
        for (int daysLeft = 1; daysLeft <= Days; daysLeft++)
        {
            double[][] later = value;
            value = new double[later.Length][];
            for (int node = 0; node < later.Length; node++)
            {
                double logPrice = (node - half) * Spacing;
                double[] held = ValueHeld(later, node, logPrice);
                double[] after = decide(logPrice, daysLeft, held);
                value[node] = new double[Weights];
                for (int k = 0; k < Weights; k++)
                {
                    value[node][k] = Interpolate(held, after[k]) - CostOf(after[k] - Weight(k));
                }
            }
        }

        return value[half][Weights / 2];
    }

    // The value of keeping each weight for a day.
    private double[] ValueHeld(double[][] later, int node, double logPrice)
    {
        double mean = ((-Speed * logPrice) - (Volatility * Volatility / 2)) * Day / Spacing;
        double[] utility = new double[Weights];
        for (int move = -1; move <= 1; move++)
        {
            double chance = move == 0 ? (2.0 / 3) - (mean * mean) : (1.0 / 6) + (mean * (mean + move) / 2);
            double growth = Math.Exp(move * Spacing);
            double[] next = later[Math.Clamp(node + move, 0, later.Length - 1)];
            for (int k = 0; k < Weights; k++)
            {
                double wealth = 1 + (Weight(k) * (growth - 1));
                utility[k] += chance * Math.Exp((1 - Gamma) * (Math.Log(wealth) + Interpolate(next, Weight(k) * growth / wealth)));
            }
        }

        return Array.ConvertAll(utility, expected => Math.Log(expected) / (1 - Gamma));
    }

    private double Weight(double index) => Bound * ((2.0 * index / (Weights - 1)) - 1);

    private double CostOf(double trade) => Trades.Cost(trade / Trades.Spacing);

    // A weight that has drifted past the bound pays to be traded back.
    private double Interpolate(double[] values, double weight)
    {
        double place = Math.Clamp((weight + Bound) / Trades.Spacing, 0, Weights - 1);
        return GridTrades.Interpolate(values, place) - CostOf(Math.Max(Math.Abs(weight) - Bound, 0));
    }
}
