using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Price histories with known laws.</summary>
internal static class Paths
{
    public static PriceSeries[] Sample => [.. PriceHistory.Load([Cases.SimulatedPrices], new()).Series];

    public static FitOptions LeastSquares(string model) => new(model) { Estimator = Estimator.LeastSquares, Shrinkage = 0 };

    public static DateTime[] Days(int count, double days = 1) =>
        [.. Enumerable.Range(0, count).Select(i => new DateTime(1000, 1, 1).AddDays(i * days))];

    /// <summary>A lognormal walk with this standard deviation a step.</summary>
    public static PriceSeries Walk(string name, DateTime[] dates, double step, int seed)
    {
        var noise = new Normal(0, step, new Random(seed));
        double log = Math.Log(100);
        return new(name, dates, [.. dates.Select(_ => Math.Exp(log += noise.Sample()))]);
    }

    /// <summary>Two prices whose noise has a correlation of 0.6, by Euler steps far shorter than the sampling interval.</summary>
    public static PriceSeries[] Pair(Func<double[], int, (double Drift, double Volatility)> law, int days, int rows = 20_000, int seed = 5)
    {
        const int Parts = 30;
        var noise = new Normal(new Random(seed));
        double step = days / 365.25 / Parts;
        double[] now = [50, 50];
        double[][] paths = [new double[rows], new double[rows]];
        for (int i = 0; i < rows * Parts; i++)
        {
            double common = noise.Sample();
            for (int a = 0; a < 2; a++)
            {
                (double drift, double volatility) = law(now, a);
                paths[a][i / Parts] =
                    now[a] += (drift * step) + (volatility * Math.Sqrt(step) * (a == 0 ? common : (0.6 * common) + (0.8 * noise.Sample())));
            }
        }

        return [new("A", Days(rows, days), paths[0]), new("B", Days(rows, days), paths[1])];
    }

    public static PriceSeries[] Pair(StandardProcess process, int days, int rows = 20_000, int seed = 5) =>
        Pair((prices, asset) => (process.DriftAt(prices[asset]), process.VolatilityAt(prices[asset])), days, rows, seed);
}
