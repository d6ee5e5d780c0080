namespace Semiclassical.Hpc.Tests;

/// <summary>
/// The true holding of one positive price, sharing nothing with the library's methods: it solves the linear equation of e^(kS) in the
/// logarithm of the price, with zero at both ends, by implicit Euler steps extrapolated from two lengths.
/// </summary>
internal static class OneAssetEquation
{
    private const int Below = 8000;
    private const int Above = 1400;
    private const double Spacing = 0.0025;
    private const int Steps = 400;

    /// <summary>The units to hold for each unit of wealth, under CRRA utility.</summary>
    public static double Holding(PriceProcess process, double gamma, double horizon, double rate, double price)
    {
        double slope = (2 * Slope(process, gamma, horizon, rate, price, 2 * Steps)) - Slope(process, gamma, horizon, rate, price, Steps);
        double myopic = (process.DriftAt(price) - (rate * price)) / Math.Pow(process.VolatilityAt(price), 2);
        return (myopic + slope) / gamma;
    }

    // ∂S/∂x.
    private static double Slope(PriceProcess process, double gamma, double horizon, double rate, double price, int steps)
    {
        const int Last = Below + Above;
        double k = 1 / gamma;
        double h = horizon / steps;
        double[] lower = new double[Last];
        double[] upper = new double[Last];
        double[] pivot = new double[Last];
        for (int i = 1; i < Last; i++)
        {
            double x = price * Math.Exp((i - Below) * Spacing);
            double excess = (process.DriftAt(x) / x) - rate;
            double variance = Math.Pow(process.VolatilityAt(x) / x, 2);
            double diffusion = h * variance / (2 * Spacing * Spacing);
            double advection = h * ((k * excess) + rate - (variance / 2)) / (2 * Spacing);
            double potential = h * k * (k - 1) / 2 * excess * excess / variance;
            lower[i] = advection - diffusion;
            pivot[i] = 1 + (2 * diffusion) - potential - (lower[i] * upper[i - 1]);
            upper[i] = (-advection - diffusion) / pivot[i];
        }

        double[] power = [0, .. Enumerable.Repeat(1.0, Last - 1), 0];
        for (int step = 0; step < steps; step++)
        {
            for (int i = 1; i < Last; i++)
            {
                power[i] = (power[i] - (lower[i] * power[i - 1])) / pivot[i];
            }

            for (int i = Last - 1; i > 0; i--)
            {
                power[i] -= upper[i] * power[i + 1];
            }
        }

        return Math.Log(power[Below + 1] / power[Below - 1]) / (2 * Spacing * k * price);
    }
}
