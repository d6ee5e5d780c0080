namespace Semiclassical.Hpc.Research;

/// <summary>An asset's holdings against its own price and against the time left, with all else as the problem has it.</summary>
internal sealed class PolicyCharts
{
    private const int Points = 41;

    /// <summary>The band's edges are found by trading from this many times the largest holding drawn, on either side.</summary>
    private const double FarOutside = 10;

    private readonly Problem problem;
    private readonly Trader trader;
    private readonly CancellationToken cancellation;
    private readonly double[] held;
    private readonly double timeLeft;

    public PolicyCharts(Problem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        Investment investment = problem.Investment.FixedAt(problem.State.Time);

        // The band is that of the rule itself, before any rounding to lots.
        var value = new ValueFunction(investment, problem.Options with { Order = Math.Min(problem.Options.Order, 1) });
        trader = new(new PolicySolver(Policy.For(problem, value, problem.Costs is { } costs ? costs with { Lot = 0, MinTrade = 0 } : null)));
        held = problem.State.Holdings.IsEmpty ? new double[problem.Model.Count] : problem.State.Holdings.ToArray();
        timeLeft = investment.TimeLeft(problem.State.Time);
    }

    /// <summary>Why some points have no holdings, and are left blank.</summary>
    public HashSet<string> Failures { get; } = [];

    private PolicySolver Solver => trader.Solver;

    /// <summary>The traded assets with the most value in today's holdings, or in the optimal ones; the largest first.</summary>
    public int[] LargestPositions(int count)
    {
        double[] prices = problem.State.Prices.ToArray();
        double[] optimal = Optimal(problem.State.Time, prices);
        double Size(int i) => Math.Abs(prices[i]) * double.MaxNumber(Math.Abs(optimal[i]), Math.Abs(held[i]));
        return [.. Enumerable.Range(0, prices.Length).Where(problem.Model.IsTraded).OrderByDescending(Size).Take(count)];
    }

    public Chart AgainstPrice(int asset)
    {
        double[] Moved(double price) => [.. problem.State.Prices[..asset], price, .. problem.State.Prices[(asset + 1)..]];
        Sample[] samples = [.. PriceGrid(asset).Select(price => SampleAt(price, asset, problem.State.Time, Moved(price)))];
        return Draw($"{problem.Model.AssetNames[asset]}: units held against its price", "price", samples, (problem.State.Prices[asset], held[asset]));
    }

    public Chart AgainstTime(int asset)
    {
        // The hedge builds up fastest near the horizon, so the points crowd there.
        double[] prices = problem.State.Prices.ToArray();
        IEnumerable<double> timesLeft = Grid().Select(share => timeLeft * share * share);
        Sample[] samples = [.. timesLeft.Select(left => SampleAt(left, asset, Solver.Policy.Investment.Horizon - left, prices))];

        // Close to the horizon no trade repays its cost, so the band has no edges to draw.
        double reach = 2 * samples.Max(sample => double.MaxNumber(Math.Abs(sample.Optimal), Math.Abs(samples[^1].High - samples[^1].Low)));
        Sample Clipped(Sample sample) => sample with { Low = Math.Max(sample.Low, -reach), High = Math.Min(sample.High, reach) };
        string title = $"{problem.Model.AssetNames[asset]}: units held against time left";
        return Draw(title, "time left, in years", [.. samples.Select(Clipped)], (timeLeft, held[asset]));
    }

    private static IEnumerable<double> Grid() => Enumerable.Range(0, Points).Select(i => i / (Points - 1.0));

    private static Chart Draw(string title, string across, Sample[] samples, (double X, double Y) today)
    {
        Line optimal = new(PolicyNames.Dynamic, [.. samples.Select(sample => (sample.X, sample.Optimal))]);
        Line myopic = new(PolicyNames.Myopic, [.. samples.Select(sample => (sample.X, sample.Myopic))]);
        IEnumerable<Sample> banded = samples.Where(sample => double.IsFinite(sample.High - sample.Low));
        Band band = new("no trade", [.. banded.Select(sample => (sample.X, sample.Low, sample.High))]);
        return new(title, new(across), new("units held"), [optimal, myopic]) { Band = band.Points.Length > 0 ? band : null, Marker = new("held today", [today]) };
    }

    // Two standard deviations either way, over the time left or until reversion bounds the spread.
    private double[] PriceGrid(int asset)
    {
        double price = problem.State.Prices[asset];
        Myopic(problem.State.Time, problem.State.Prices.ToArray());
        Expander expander = Solver.Expander;
        double variance = expander.Value.Frame.Factors is null ? expander.Covariance[asset, asset] : 1;
        double volatility = Math.Sqrt(variance) / expander.Point.InverseScale[asset];
        double speed = problem.Model switch
        {
            LinearModel linear => linear.Reversion(asset, asset),
            SeparableModel separable => separable.Assets[asset].Process.ResponseRate,
            _ => 0,
        };
        double reach = 2 * volatility * Math.Sqrt(Math.Min(timeLeft > 0 ? timeLeft : 1, 0.5 / Math.Abs(speed)));
        bool anySign = price <= 0 || (problem.Model is not GeneralModel && problem.Investment.Admits(asset, -1));
        double Price(double share) => anySign ? price + (reach * share) : price * Math.Exp(Math.Min(reach / price, 1.5) * share);
        return [.. Grid().Select(share => Price((2 * share) - 1))];
    }

    private Sample SampleAt(double x, int asset, double time, double[] prices)
    {
        double myopic = Myopic(time, prices)[asset];
        double optimal = Optimal(time, prices)[asset];
        if (!Solver.Policy.Costs.ChargesSpread || double.IsNaN(optimal))
        {
            return new(x, optimal, myopic, double.NaN, double.NaN);
        }

        double far = FarOutside * (Math.Abs(Solver.Unconstrained[asset]) + Math.Abs(myopic) + Solver.State.Holding(asset, 1));
        return new(x, optimal, myopic, TradeFrom(asset, -far), TradeFrom(asset, far));
    }

    // Where one asset's holding moves to, with the others held as they are today.
    private double TradeFrom(int asset, double units)
    {
        double[] holdings = [.. held];
        holdings[asset] = units;
        return trader.Trade(holdings, holdings).Status == TickStatus.Accepted ? holdings[asset] : double.NaN;
    }

    private double[] Myopic(double time, double[] prices) => Noted(holdings => Solver.SolveMyopic(time, prices, problem.State.Wealth, holdings));

    private double[] Optimal(double time, double[] prices) =>
        Noted(holdings => trader.Solve(time, prices, problem.State.Wealth, holdings, cancellation));

    private double[] Noted(Func<double[], SolveSummary> solve)
    {
        double[] holdings = [.. held.Select(_ => double.NaN)];
        string? reason = solve(holdings).Reason;
        cancellation.ThrowIfCancellationRequested();
        if (reason is not null)
        {
            Failures.Add(reason.Split(" (")[0]);
        }

        return holdings;
    }

    /// <summary>The holdings at one point of a chart, and the edges of the no-trade band there. NaN where there are none.</summary>
    private readonly record struct Sample(double X, double Optimal, double Myopic, double Low, double High);
}
