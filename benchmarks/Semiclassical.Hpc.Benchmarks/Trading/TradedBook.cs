using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>A log-linear market traded daily for a year from cash, with a proportional cost. Every policy meets the same prices.</summary>
internal sealed class TradedBook
{
    public const double Gamma = 5;
    public const double Day = 1.0 / Days;

    private const int Days = 252;

    private readonly double[][][] prices;

    public TradedBook(string name, LinearModel model, Limits limits, double cost, int paths)
    {
        Name = name;
        Model = model;
        Cost = cost;
        Problem = new Problem(model, Utility.Crra(Gamma), horizon: 1, new MarketState(0, [.. model.AssetNames.Select(_ => 1.0)], 1))
        {
            Limits = limits,
            Costs = new() { Proportional = cost, Interval = Day },
        };
        prices = [.. Enumerable.Range(0, paths).Select(DrawPath)];
    }

    /// <summary>Overwrites the units held with those to hold.</summary>
    public delegate void Decide(double time, double[] prices, double wealth, double[] holdings);

    public string Name { get; }

    public LinearModel Model { get; }

    public Problem Problem { get; }

    public double Cost { get; }

    /// <summary>The log of the certainty equivalent under the library's trades.</summary>
    public double RuleGrowth(Solver solver)
    {
        var policy = new LivePolicy(solver);
        double[] unused = new double[Model.Count];
        return Growth((time, today, wealth, holdings) =>
        {
            policy.Refresh(time, today, wealth, unused);
            if (policy.Trade(time, today, wealth, holdings, holdings).Reason is { } reason)
            {
                throw new InvalidOperationException(reason);
            }
        });
    }

    /// <summary>The same under any policy.</summary>
    public double Growth(Decide decide)
    {
        double[] wealths = [.. prices.Select(_ => 1.0)];
        double[][] holdings = [.. prices.Select(_ => new double[Model.Count])];
        double[] before = new double[Model.Count];
        for (int day = 0; day < Days; day++)
        {
            for (int path = 0; path < prices.Length; path++)
            {
                double[] today = prices[path][day];
                double[] held = holdings[path];
                held.CopyTo(before, 0);
                decide(day * Day, today, wealths[path], held);
                for (int i = 0; i < held.Length; i++)
                {
                    wealths[path] += (held[i] * (prices[path][day + 1][i] - today[i])) - (Cost * today[i] * Math.Abs(held[i] - before[i]));
                }
            }
        }

        return Math.Log(wealths.Average(wealth => Math.Pow(wealth, 1 - Gamma))) / (1 - Gamma);
    }

    // Euler steps in the log prices. Paths come in mirrored pairs.
    private double[][] DrawPath(int path)
    {
        int n = Model.Count;
        var normal = new Normal(new Random(path / 2));
        Matrix<double> reversion = CreateMatrix.Dense(n, n, Model.Reversion);
        Matrix<double> covariance = CreateMatrix.Dense(n, n, Model.Covariance);
        Matrix<double> root = covariance.Cholesky().Factor * (path % 2 == 0 ? Math.Sqrt(Day) : -Math.Sqrt(Day));
        Vector<double> drift = CreateVector.DenseOfEnumerable(Model.Intercept) - (covariance.Diagonal() / 2);
        Vector<double> logs = CreateVector.Dense<double>(n);
        double[][] days = new double[Days + 1][];
        for (int day = 0; day <= Days; day++)
        {
            days[day] = [.. logs.Select(Math.Exp)];
            logs += (Day * (drift - (reversion * logs))) + (root * CreateVector.Random<double>(n, normal));
        }

        return days;
    }
}
