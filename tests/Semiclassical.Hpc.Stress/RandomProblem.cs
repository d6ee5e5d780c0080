namespace Semiclassical.Hpc.Stress;

/// <summary>Problems drawn log-uniformly from the whole range that the solver is meant for.</summary>
internal static class RandomProblem
{
    /// <summary>A stiff problem has speeds of up to 50,000 a year, a half-life of seven minutes.</summary>
    public static Problem Draw(int seed, bool stiff = false, int? assets = null)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        int n = assets ?? (int)Between(1, 51);
        double strength = Math.Sqrt(0.99 * random.NextDouble());
        double reach = Between(1.01, 5);
        double fastest = stiff ? Between(200, 50_000) : Between(0.01, 200);
        double slowest = seed % 4 == 3 ? 0.01 : Math.Max(0.01, fastest / 100);
        var book = new Asset[n];
        double[] prices = new double[n];
        double[] loadings = new double[n];
        for (int i = 0; i < n; i++)
        {
            // A stiff book's fast assets get the noise that keeps their spread about the level from vanishing.
            double level = Between(1, 1000);
            double speed = Between(slowest, fastest);
            double volatility = Between(0.1, 0.8) * (stiff ? Math.Sqrt(Math.Max(1, speed / 20)) : 1);
            double elasticity = 0.5 + (0.7 * random.NextDouble());
            double drift = 0.15 * random.NextDouble();
            double power = volatility * Math.Pow(level, 1 - elasticity);
            book[i] = new($"A{i}", random.Next(6) switch
            {
                0 => PriceProcess.Lognormal(drift, volatility),
                1 => PriceProcess.OrnsteinUhlenbeck(speed, level, volatility * level),
                2 => PriceProcess.ExponentialOu(speed, level, volatility),
                3 => PriceProcess.Cir(speed, level, volatility * Math.Sqrt(level)),
                4 => PriceProcess.Cev(drift, power, elasticity),
                _ => PriceProcess.Ckls(speed, level, power, elasticity),
            });
            prices[i] = level * Between(1 / reach, reach);
            loadings[i] = strength * Between(0.7, 1);
        }

        var state = new MarketState(0, prices, 1e6);
        Utility utility = Utility.Crra(Between(0.3, 500));
        double horizon = Between(stiff ? 0.003 : 2e-6, 30);
        return new(new SeparableModel(book, OneFactor(loadings)), utility, horizon, state, 0.05 * random.NextDouble());
    }

    public static double[,] OneFactor(double[] loadings)
    {
        int n = loadings.Length;
        double[,] correlation = new double[n, n];
        for (int at = 0; at < n * n; at++)
        {
            correlation[at / n, at % n] = at / n == at % n ? 1 : loadings[at / n] * loadings[at % n];
        }

        return correlation;
    }
}
