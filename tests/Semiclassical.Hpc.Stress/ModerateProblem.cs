namespace Semiclassical.Hpc.Stress;

/// <summary>Problems of the kind that get traded, with spreads on both sides of where the expansion fails.</summary>
internal static class ModerateProblem
{
    /// <summary>A process whose stationary spread, or whose spread over a year if it does not revert, is about this share of its level of 100.</summary>
    public static StandardProcess Process(ProcessKind kind, double spread, double speed, double elasticity) => kind switch
    {
        ProcessKind.Cir => PriceProcess.Cir(speed, 100, 10 * spread * Math.Sqrt(2 * speed)),
        ProcessKind.Ckls => PriceProcess.Ckls(speed, 100, Math.Pow(100, 1 - elasticity) * spread * Math.Sqrt(2 * speed), elasticity),
        ProcessKind.Cev => PriceProcess.Cev(0.08, Math.Pow(100, 1 - elasticity) * spread, elasticity),
        _ => PriceProcess.ExponentialOu(speed, 100, spread * Math.Sqrt(2 * speed)),
    };

    public static Problem Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        int n = (int)Between(1, 13);
        double widest = Between(0.04, 0.4), speed = Between(0.5, 10), correlation = 0.8 * random.NextDouble();
        ProcessKind[] kinds = [ProcessKind.Cir, ProcessKind.Ckls, ProcessKind.Cir, ProcessKind.Ckls, ProcessKind.Cev, ProcessKind.ExponentialOu];
        double[] spreads = [.. Enumerable.Range(0, n).Select(_ => widest * Between(0.5, 1))];
        Asset[] assets = [.. spreads.Select((spread, i) => new Asset($"A{i}", Process(kinds[random.Next(i == 0 ? 5 : 6)], spread, speed * Between(0.5, 2), Between(0.3, 1.4))))];
        var state = new MarketState(0, [.. spreads.Select(spread => 100 * Math.Exp(spread * ((4 * random.NextDouble()) - 2)))], 1e6);
        Utility utility = random.Next(8) == 0 ? Utility.Cara(3e-6) : Utility.Crra(Between(0.7, 50));
        return new(new SeparableModel(assets, RandomProblem.OneFactor([.. spreads.Select(_ => Math.Sqrt(correlation))])), utility, Between(0.1, 8) / speed, state, 0.04 * random.NextDouble());
    }
}
