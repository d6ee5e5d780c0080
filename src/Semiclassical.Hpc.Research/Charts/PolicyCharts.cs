namespace Semiclassical.Hpc.Research;

/// <summary>An asset's holdings against its own price and against the time left, with all else as the problem has it.</summary>
internal sealed class PolicyCharts(Problem problem, CancellationToken cancellation)
{
    private const int Points = 41;

    private readonly PolicySolver solver = new(problem.CreateSolver(problem.Options with { Order = Math.Min(problem.Options.Order, 1) }).Policy);
    private readonly double timeLeft = problem.Horizon - problem.State.Time;
    private double[][]? byTime;

    /// <summary>Why some points have no holdings, and are left blank.</summary>
    public HashSet<string> Failures { get; } = [];

    public Chart AgainstPrice(int asset)
    {
        // Two standard deviations either way, over the time left or until reversion bounds the spread.
        double price = problem.State.Prices[asset];
        (double volatility, double speed) = problem.Model is LinearModel linear
            ? (Math.Sqrt(linear.Covariance(asset, asset)) * (linear.IsLogarithmic ? price : 1), linear.Reversion(asset, asset))
            : (((SeparableModel)problem.Model).Assets[asset].Process is var process ? (process.VolatilityAt(price), process.ResponseRate) : default);
        double reach = 2 * volatility * Math.Sqrt(Math.Min(timeLeft > 0 ? timeLeft : 1, 0.5 / Math.Abs(speed)));
        double[] prices = [.. Grid().Select(share => reach * ((2 * share) - 1)).Select(move => problem.Model.Admits(asset, -1) ? price + move : price * Math.Exp(Math.Clamp(reach / price, 0, 1.5) * move / reach))];
        Line Curve(string name, bool myopic) =>
            new(name, [.. prices.Select(moved => (moved, Solve(problem.State.Time, [.. problem.State.Prices[..asset], moved, .. problem.State.Prices[(asset + 1)..]], myopic)[asset]))]);
        return new($"{problem.Model.AssetNames[asset]}: units held against its price", "price", [Curve("optimal", false), Curve("myopic", true)]);
    }

    public Chart AgainstTime(int asset)
    {
        // The hedge builds up fastest near the horizon, so the points crowd there.
        double[] left = [.. Grid().Select(share => timeLeft * share * share)];
        byTime ??= [.. left.Select(time => Solve(problem.Horizon - time, problem.State.Prices))];
        Line optimal = new("optimal", [.. left.Zip(byTime, (time, holdings) => (time, holdings[asset]))]), myopic = new("myopic", [.. left.Select(time => (time, Myopic(time)[asset]))]);
        return new($"{problem.Model.AssetNames[asset]}: units held against time left", "time left", [optimal, myopic]);
    }

    private static IEnumerable<double> Grid() => Enumerable.Range(0, Points).Select(i => i / (Points - 1.0));

    private double[] Myopic(double left) => Solve(problem.Horizon - left, problem.State.Prices, myopic: true);

    private double[] Solve(double time, ReadOnlySpan<double> prices, bool myopic = false)
    {
        double[] holdings = [.. Enumerable.Repeat(double.NaN, prices.Length)];
        SolveSummary summary = myopic ? solver.SolveMyopic(time, prices, problem.State.Wealth, holdings) : solver.Solve(time, prices, problem.State.Wealth, holdings, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (summary.Reason is { } reason)
        {
            Failures.Add(reason.Split(" (")[0]);
        }

        return holdings;
    }
}
