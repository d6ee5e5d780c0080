using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// Stocks with a factor risk model and a fast and a slow forecast, traded daily from cash. Prices and wealth stay at 1, so units are
/// weights. Every policy meets the same forecasts, and is scored by its expected gain, which has none of the returns' noise.
/// </summary>
internal sealed class ForecastBook
{
    public const double Gamma = 10;
    public const double Day = 1.0 / 252;

    /// <summary>The days at the start that are not scored, while the positions are built.</summary>
    private const int WarmUp = 150;

    private readonly Arena arena = new();

    /// <param name="assets">How many stocks.</param>
    /// <param name="factors">How many factors, of which the first is the market.</param>
    /// <param name="days">How many days are scored.</param>
    /// <param name="costScale">A factor on the wealth, against which each stock's daily volume is from 0.3 to 3 over the number of stocks.</param>
    /// <param name="seed">Draws the stocks and the forecasts.</param>
    public ForecastBook(int assets, int factors, int days, double costScale, int seed)
    {
        var random = new Random(seed);
        Count = assets;
        Names = [.. Enumerable.Range(1, assets).Select(i => $"S{i}")];
        double[,] exposures = new double[assets, factors];
        Matrix loadings = arena.Matrix(factors, assets);
        for (int at = 0; at < assets * factors; at++)
        {
            (int i, int factor) = Math.DivRem(at, factors);
            loadings[factor, i] = exposures[i, factor] = factor == 0 ? Normal.Sample(random, 0.16, 0.04) : Normal.Sample(random, 0, 0.12 / Math.Sqrt(factors));
        }

        double[] specific = [.. Names.Select(_ => Math.Pow(0.15 + (0.2 * random.NextDouble()), 2))];
        var risk = new FactorModel(exposures, specific);
        Model = SeparableModel.FromFactors([.. Names.Select((name, i) => new Asset(name, PriceProcess.Lognormal(0, risk.Volatility(i))))], risk);
        Covariance = new(arena, specific, loadings);
        Spreads = [.. Names.Select(_ => 2e-4 + (6e-4 * random.NextDouble()))];
        Volumes = [.. Names.Select(_ => Math.Pow(10, random.NextDouble() - 0.5) * 100 / (assets * costScale))];
        Impacts = [.. Volumes.Select((volume, i) => risk.Volatility(i) * Math.Sqrt(Day / volume))];
        Forecasts = DrawForecasts(random, specific, WarmUp + days);
    }

    /// <summary>Overwrites the weights held with those to hold, given both forecasts, one after the other.</summary>
    public delegate void Decide(double[] forecasts, double[] weights);

    public static double[] HalfLives { get; } = [3 * Day, 60 * Day];

    public int Count { get; }

    public string[] Names { get; }

    public SeparableModel Model { get; }

    public FactorForm Covariance { get; }

    public double[] Spreads { get; }

    public double[] Volumes { get; }

    /// <summary>η: trading a weight x costs η |x|^1.5.</summary>
    public double[] Impacts { get; }

    /// <summary>By day.</summary>
    public double[][] Forecasts { get; }

    /// <summary>The library's policy, solved once.</summary>
    public LivePolicy CreatePolicy(Limits? limits)
    {
        AssetValues ByAsset(double[] values) => new(Names.Zip(values).ToDictionary());
        var policy = new LivePolicy(new Solver(Model, Utility.Crra(Gamma), horizon: 10)
        {
            Forecasts = [new("fast", 0, HalfLives[0]), new("slow", 0, HalfLives[1])],
            Costs = new() { Proportional = ByAsset(Spreads), Volume = ByAsset(Volumes), Interval = Day },
            Limits = limits,
        });
        policy.Refresh(0, Ones(), 1, new double[Count]);
        return policy;
    }

    public double[] Ones() => [.. Names.Select(_ => 1.0)];

    public double RuleGain(Limits? limits)
    {
        LivePolicy policy = CreatePolicy(limits);
        double[] prices = Ones();
        return Gain((forecasts, weights) =>
        {
            if (policy.Trade(0, prices, 1, weights, weights, new TradeInputs { Forecasts = forecasts }).Reason is { } reason)
            {
                throw new InvalidOperationException(reason);
            }
        });
    }

    /// <summary>The yearly expected return, less γ/2 times the variance and less the costs.</summary>
    public double Gain(Decide decide)
    {
        var scratch = new Arena();
        Row after = scratch.Row(Count);
        Row risk = scratch.Row(Count);
        double[] weights = new double[Count];
        double total = 0;
        foreach ((int day, double[] forecasts) in Forecasts.Index())
        {
            decide(forecasts, weights);
            double cost = 0;
            for (int i = 0; i < Count; i++)
            {
                double size = Math.Abs(weights[i] - after[i]);
                cost += size * (Spreads[i] + (Impacts[i] * Math.Sqrt(size)));
            }

            weights.CopyTo(after);
            Covariance.Multiply(after, risk);
            double expected = TensorPrimitives.Dot(forecasts.AsSpan(0, Count), weights) + TensorPrimitives.Dot(forecasts.AsSpan(Count), weights);
            total += day < WarmUp ? 0 : expected - (Gamma / 2 * TensorPrimitives.Dot<double>(after, risk)) - (cost / Day);
        }

        GC.KeepAlive(scratch);
        return total / (Forecasts.Length - WarmUp);
    }

    // Each is a first-order autoregression. Over the whole book and before costs, the fast one has a Sharpe ratio of 3, and the slow one 1.
    private double[][] DrawForecasts(Random random, double[] specific, int days)
    {
        double[] sizes = [.. new[] { 3.0, 1 }.SelectMany(sharpe => specific.Select(variance => sharpe * Math.Sqrt(variance / Count)))];
        double[] now = [.. sizes.Select(size => Normal.Sample(random, 0, size))];
        double Next(double forecast, int at)
        {
            double keep = Math.Pow(0.5, Day / HalfLives[at / Count]);
            return Normal.Sample(random, keep * forecast, sizes[at] * Math.Sqrt(1 - (keep * keep)));
        }

        return [.. Enumerable.Range(0, days).Select(_ => now = [.. now.Select(Next)])];
    }
}
