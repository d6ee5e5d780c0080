using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

/// <summary>A forecast that is planted in a <see cref="SimulatedDesk"/>.</summary>
/// <param name="Size">The standard deviation of the yearly return that it adds, as a share of the asset's specific volatility.</param>
/// <param name="HalfLife">In days.</param>
internal sealed record PlantedForecast(double Size, double HalfLife);

/// <summary>Daily prices of stocks whose risk is a market and some lesser factors, and whose only drift is that of planted forecasts.</summary>
internal sealed class SimulatedDesk
{
    public const double Day = 1.0 / 252;

    private const double MarketVolatility = 0.16;
    private const double OtherFactorsVolatility = 0.08;

    private readonly Random random;

    public SimulatedDesk(int assets, int factors, int rows, int seed, params PlantedForecast[] planted)
    {
        random = new Random(seed);
        Names = [.. Enumerable.Range(0, assets).Select(asset => $"S{asset}")];
        Dates = SimulatedPanel.Weekdays(rows);
        double Exposure(int asset, int factor) => factor == 0 ? MarketVolatility * (1 + (0.25 * Draw())) : OtherFactorsVolatility * Draw();
        Risk = new(Vectors.Table(assets, factors, Exposure), Vectors.Of(assets, _ => Math.Pow(0.15 + (0.2 * random.NextDouble()), 2)));
        Forecasts = Array.ConvertAll(planted, Path);

        Prices = new double[rows][];
        Prices[0] = Vectors.Of(assets, _ => 20 + (100 * random.NextDouble()));
        for (int row = 1; row < rows; row++)
        {
            Prices[row] = After(row - 1);
        }
    }

    public string[] Names { get; }

    public DateTime[] Dates { get; }

    public FactorModel Risk { get; }

    /// <summary>By row, and then by asset.</summary>
    public double[][] Prices { get; }

    /// <summary>By forecast, row and asset: the yearly return that is expected from that row's close to the next.</summary>
    public double[][][] Forecasts { get; }

    public PriceHistory History() => PriceHistory.FromMatrix(Names, Dates, [.. Prices.SelectMany(row => row)]);

    /// <summary>Numbers by row and asset, each of them changed.</summary>
    public AssetTable Table(double[][] rows, Func<double, double>? change = null) =>
        AssetTable.FromMatrix(Names, Dates, [.. rows.SelectMany(row => row).Select(change ?? (value => value))]);

    /// <summary>The standard deviation of a planted forecast of one asset.</summary>
    public double SizeOf(PlantedForecast forecast, int asset) => forecast.Size * Math.Sqrt(Risk.SpecificVariance[asset]);

    private double Draw() => Normal.Sample(random, 0, 1);

    private double[][] Path(PlantedForecast forecast)
    {
        double[][] path = new double[Dates.Length][];
        double[] last = new double[Names.Length];
        for (int row = 0; row < path.Length; row++)
        {
            double kept = row == 0 ? 0 : Math.Pow(0.5, 1 / forecast.HalfLife);
            double Next(int asset) => (kept * last[asset]) + (Math.Sqrt(1 - (kept * kept)) * SizeOf(forecast, asset) * Draw());
            last = path[row] = Vectors.Of(Names.Length, Next);
        }

        return path;
    }

    private double[] After(int row)
    {
        double[] factors = Vectors.Of(Risk.Count, _ => Draw());
        double Next(int asset)
        {
            double noise = Math.Sqrt(Risk.SpecificVariance[asset]) * Draw();
            for (int factor = 0; factor < factors.Length; factor++)
            {
                noise += Risk.Exposure(asset, factor) * factors[factor];
            }

            double drift = Forecasts.Sum(forecast => forecast[row][asset]) - (Math.Pow(Risk.Volatility(asset), 2) / 2);
            return Prices[row][asset] * Math.Exp((drift * Day) + (noise * Math.Sqrt(Day)));
        }

        return Vectors.Of(Names.Length, Next);
    }
}
