namespace Semiclassical.Hpc.Tests;

/// <summary>Stocks with two factors and no drift of their own, all priced at 1, with a fast and a slow forecast.</summary>
internal sealed class Desk(int count)
{
    public const double Gamma = 8;
    public const double Day = 1.0 / 252;
    public const double Wealth = 1e7;

    public string[] Names { get; } = [.. Enumerable.Range(0, count).Select(i => $"S{i}")];

    public double[] Prices { get; } = [.. Enumerable.Repeat(1.0, count)];

    public double[] Fast { get; } = [.. Enumerable.Range(0, count).Select(i => 0.3 * Math.Sin(1 + (2 * i)))];

    public double[] Slow { get; } = [.. Enumerable.Range(0, count).Select(i => 0.05 * Math.Cos(2 + (3 * i)))];

    public double[] Held { get; } = [.. Enumerable.Range(0, count).Select(i => 0.02 * Wealth * Math.Sin(3 * i))];

    public MarketState State => new(0, Prices, Wealth) { Holdings = Held };

    public Forecast[] Forecasts => [new("fast", ByAsset(Fast), 3 * Day), new("slow", ByAsset(Slow), 60 * Day)];

    public static double Exposure(int asset, int factor) => factor == 0 ? 0.15 + (0.01 * (asset % 10)) : 0.08 * Math.Cos(asset);

    public static double Specific(int asset) => Math.Pow(0.2 + (0.02 * (asset % 10)), 2);

    public static double Covariance(int i, int j) => (Exposure(i, 0) * Exposure(j, 0)) + (Exposure(i, 1) * Exposure(j, 1)) + (i == j ? Specific(i) : 0);

    public AssetValues ByAsset(double[] values) => new(Names.Zip(values).ToDictionary());

    /// <param name="isDense">Whether the factors are multiplied out.</param>
    /// <param name="speed">If positive, each price reverts to 1.05 at this speed.</param>
    public SeparableModel Model(bool isDense = false, double speed = 0)
    {
        PriceProcess Process(double volatility) => speed > 0 ? PriceProcess.ExponentialOu(speed, 1.05, volatility) : PriceProcess.Lognormal(0, volatility);
        Asset[] assets = [.. Names.Select((name, i) => new Asset(name, Process(Math.Sqrt(Covariance(i, i)))))];
        return isDense
            ? new(assets, Table(count, (i, j) => Covariance(i, j) / Math.Sqrt(Covariance(i, i) * Covariance(j, j))))
            : SeparableModel.FromFactors(assets, new(Table(2, Exposure), Names.Select((_, i) => Specific(i)), names: ["market", "style"]));
    }

    public Solver Solver(Costs? costs = null, Limits? limits = null, AssetValues? benchmark = null, bool isDense = false, double speed = 0) =>
        new(Model(isDense, speed), Utility.Crra(Gamma), horizon: speed > 0 ? 0.5 : 5, rollingHorizon: true)
        {
            Forecasts = Forecasts,
            Benchmark = benchmark,
            Costs = costs,
            Limits = limits,
        };

    private double[,] Table(int columns, Func<int, int, double> entry)
    {
        double[,] table = new double[count, columns];
        for (int at = 0; at < table.Length; at++)
        {
            table[at / columns, at % columns] = entry(at / columns, at % columns);
        }

        return table;
    }
}
