namespace Semiclassical.Hpc.Stress;

/// <summary>
/// Books of near twins, correlated at 0.97 to 0.999: a pair, a whole book on one factor, or several pairs. Their holdings are
/// large positions in spreads, so a small move of a spread is a large one for the solution. In a fifth of them,
/// every other asset moves against its twin.
/// </summary>
internal static class CorrelatedProblem
{
    public static Problem Draw(int seed)
    {
        var random = new Random(seed);
        int n = random.Next(2) == 0 ? 2 : (int)Between(random, 3, 31);
        int twinsInGroup = random.Next(2) == 0 ? n : 2;
        Asset[] assets = new Asset[n];
        double[] prices = new double[n];
        double[] yields = new double[n];
        bool hasOpposites = random.Next(5) == 0;
        Twins twins = null!;
        for (int i = 0; i < n; i++)
        {
            twins = i % twinsInGroup == 0 ? new Twins(random) : twins;
            (PriceProcess process, prices[i]) = twins.Next(isOpposite: hasOpposites && i % 2 == 1);
            assets[i] = new($"A{i}", process);
            yields[i] = random.Next(4) == 0 ? 0.03 * random.NextDouble() : 0;
        }

        MarketModel model = new SeparableModel(assets, Correlation(random, n, twinsInGroup, hasOpposites)).WithYields(yields);
        Utility utility = random.Next(10) == 0 ? Utility.Cara(3e-6) : Utility.Crra(Between(random, 0.8, 100));
        double rate = random.Next(3) == 0 ? 0 : 0.05 * random.NextDouble();
        return new(model, utility, horizon: Between(random, 0.02, 10), new MarketState(0, prices, 1e6), rate);
    }

    private static double Between(Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    // A quarter of the books bridge the gap to ordinary ones, from 0.7 up.
    private static double[,] Correlation(Random random, int n, int twinsInGroup, bool hasOpposites)
    {
        double withinGroups = 1 - (random.Next(4) == 0 ? Between(random, 0.03, 0.3) : Between(random, 0.001, 0.03));
        double betweenGroups = 0.8 * random.NextDouble();
        double[,] correlation = RandomProblem.OneFactor([.. Enumerable.Range(0, n).Select(i => hasOpposites && i % 2 == 1 ? -1.0 : 1)]);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                correlation[i, j] *= i == j ? 1 : i / twinsInGroup == j / twinsInGroup ? withinGroups : betweenGroups;
            }
        }

        return correlation;
    }

    /// <summary>Draws assets whose parameters, and distances from their levels, are the same but for a scatter.</summary>
    private sealed class Twins(Random random)
    {
        private const int Kinds = 6;

        private readonly double scatter = Between(random, 0.002, 0.5);
        private readonly double level = Between(random, 1, 1000);
        private readonly double speed = Between(random, 0.1, 50);
        private readonly double volatility = Between(random, 0.03, 0.6);
        private readonly double elasticity = Between(random, 0.5, 1.2);
        private readonly double spreadsFromLevel = (4 * random.NextDouble()) - 2;
        private readonly int? sharedKind = random.Next(2) == 0 ? random.Next(2, Kinds) : null;

        public (PriceProcess Process, double Price) Next(bool isOpposite)
        {
            double ownLevel = Scattered(level);
            double ownSpeed = Scattered(speed);
            double ownVolatility = Scattered(volatility);
            double drift = Scattered(0.07);
            double power = ownVolatility * Math.Pow(ownLevel, 1 - elasticity);
            PriceProcess process = (sharedKind ?? random.Next(Kinds)) switch
            {
                0 => PriceProcess.Lognormal(drift, ownVolatility),
                1 => PriceProcess.OrnsteinUhlenbeck(ownSpeed, ownLevel, ownVolatility * ownLevel),
                2 => PriceProcess.ExponentialOu(ownSpeed, ownLevel, ownVolatility),
                3 => PriceProcess.Cir(ownSpeed, ownLevel, ownVolatility * Math.Sqrt(ownLevel)),
                4 => PriceProcess.Cev(drift, power, elasticity),
                _ => PriceProcess.Ckls(ownSpeed, ownLevel, power, elasticity),
            };
            double spread = Math.Min(ownVolatility / Math.Sqrt(2 * ownSpeed), 0.5);
            double gap = (isOpposite ? -spreadsFromLevel : spreadsFromLevel) + Math.Log(Scattered(1));
            return (process, ownLevel * Math.Exp(spread * gap));
        }

        private double Scattered(double value) => value * Math.Exp(scatter * ((2 * random.NextDouble()) - 1));
    }
}
