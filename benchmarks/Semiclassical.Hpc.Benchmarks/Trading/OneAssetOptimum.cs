namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// One exponential-OU asset with a proportional cost and a bound on its weight, traded daily for a year from cash at its level.
/// Backward induction on a trinomial tree gives the exact value of any no-trade band, and the best band of all.
/// </summary>
internal sealed record OneAssetOptimum(double Speed, double Volatility, double Gamma, double Cost, double Bound)
{
    private const int Days = 252;
    private const double Day = 1.0 / Days;
    private const int Weights = 601;

    /// <summary>The tree reaches this many stationary standard deviations either way.</summary>
    private const double Reach = 6.5;

    /// <summary>The weights between which a policy does not trade, from the log price, the days left and the value of holding each weight.</summary>
    private delegate (double Low, double High) Band(double logPrice, int daysLeft, double[] valueHeld);

    private double Spacing => Volatility * Math.Sqrt(3 * Day);

    /// <summary>The log of the certainty equivalent under the best policy there is.</summary>
    public double BestGrowth() => Growth((_, _, valueHeld) => (Best(valueHeld, -Cost), Best(valueHeld, Cost)));

    /// <summary>The same under the library's trades.</summary>
    public double RuleGrowth()
    {
        var model = new SeparableModel([new("A", PriceProcess.ExponentialOu(Speed, level: 1, Volatility))]);
        var problem = new Problem(model, Utility.Crra(Gamma), horizon: 1, new MarketState(0, [1], 1))
        {
            Limits = new() { MinWeight = -Bound, MaxWeight = Bound },
            Costs = new() { Proportional = Cost, Interval = Day },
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
            return (From(-Bound), From(Bound));
        });
    }

    private double Growth(Band band)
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
                (double low, double high) = band(logPrice, daysLeft, held);
                value[node] = new double[Weights];
                for (int k = 0; k < Weights; k++)
                {
                    double after = Math.Min(Math.Max(Weight(k), low), high);
                    value[node][k] = Interpolate(held, after) - (Cost * Math.Abs(after - Weight(k)));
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

    private double Weight(int index) => Bound * ((2.0 * index / (Weights - 1)) - 1);

    private double Best(double[] valueHeld, double slope) => Weight(Enumerable.Range(0, Weights).MaxBy(k => valueHeld[k] + (slope * Weight(k))));

    // A weight that has drifted past the bound pays to be traded back.
    private double Interpolate(double[] values, double weight)
    {
        double place = Math.Clamp((weight + Bound) / (2 * Bound) * (Weights - 1), 0, Weights - 1 - 1e-9);
        int below = (int)place;
        return double.Lerp(values[below], values[below + 1], place - below) - (Cost * Math.Max(Math.Abs(weight) - Bound, 0));
    }
}
