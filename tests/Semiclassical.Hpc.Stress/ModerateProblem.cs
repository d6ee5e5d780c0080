namespace Semiclassical.Hpc.Stress;

/// <summary>Problems of the kind that get traded, with spreads on both sides of where the expansion fails.</summary>
internal static class ModerateProblem
{
    private const double Level = 100;

    // The last is exact, so the first asset is never one.
    private static readonly ProcessKind[] Kinds =
        [ProcessKind.Cir, ProcessKind.Ckls, ProcessKind.Cir, ProcessKind.Ckls, ProcessKind.Cev, ProcessKind.ExponentialOu];

    /// <summary>A process whose stationary spread, or whose spread over a year if it does not revert, is about this share of its level.</summary>
    public static StandardProcess Process(ProcessKind kind, double spread, double speed, double elasticity)
    {
        double volatility = spread * Math.Sqrt(2 * speed);
        double scale = Math.Pow(Level, 1 - elasticity);
        return kind switch
        {
            ProcessKind.Cir => PriceProcess.Cir(speed, Level, Math.Sqrt(Level) * volatility),
            ProcessKind.Ckls => PriceProcess.Ckls(speed, Level, scale * volatility, elasticity),
            ProcessKind.Cev => PriceProcess.Cev(0.08, scale * spread, elasticity),
            _ => PriceProcess.ExponentialOu(speed, Level, volatility),
        };
    }

    public static Problem Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        int n = (int)Between(1, 13);
        double widest = Between(0.04, 0.4);
        double speed = Between(0.5, 10);
        double correlation = 0.8 * random.NextDouble();
        double[] spreads = [.. Enumerable.Range(0, n).Select(_ => widest * Between(0.5, 1))];
        var assets = new Asset[n];
        for (int i = 0; i < n; i++)
        {
            ProcessKind kind = Kinds[random.Next(i == 0 ? Kinds.Length - 1 : Kinds.Length)];
            assets[i] = new Asset($"A{i}", Process(kind, spreads[i], speed * Between(0.5, 2), elasticity: Between(0.3, 1.4)));
        }

        // Each price is within two spreads of its level.
        double[] prices = [.. spreads.Select(spread => Level * Math.Exp(spread * ((4 * random.NextDouble()) - 2)))];
        Utility utility = random.Next(8) == 0 ? Utility.Cara(3e-6) : Utility.Crra(Between(0.7, 50));
        var model = new SeparableModel(assets, RandomProblem.OneFactor([.. spreads.Select(_ => Math.Sqrt(correlation))]));
        double horizon = Between(0.1, 8) / speed;
        return new Problem(model, utility, horizon, new MarketState(0, prices, 1e6), rate: 0.04 * random.NextDouble());
    }
}
