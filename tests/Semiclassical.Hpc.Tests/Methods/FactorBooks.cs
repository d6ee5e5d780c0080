namespace Semiclassical.Hpc.Tests;

/// <summary>Factor books for tests, and the same markets with their correlation written in full.</summary>
internal static class FactorBooks
{
    public static Problem Load(string name) => Cases.Load(Path.Combine("factors", name));

    public static Problem InFull(Problem problem)
    {
        var model = (SeparableModel)problem.Model;
        Asset Stated(Asset asset) => asset.Process is StandardProcess p
            ? asset with { Process = new StandardProcess(p.Kind, p.Drift, p.Speed, p.Level, p.Volatility, p.Elasticity) }
            : asset;

        MarketModel dense = new SeparableModel([.. model.Assets.Select(Stated)], model.CorrelationMatrix).WithYields(model.Yields);
        return new(dense, problem.Utility, problem.Horizon, problem.State, problem.Rate) { Limits = problem.Limits };
    }

    /// <summary>A market factor and some styles. The processes take turns among those given by the index and a random number.</summary>
    public static Problem Draw(int assets, int factors, Utility utility, Func<int, double, PriceProcess>? process = null, double horizon = 1)
    {
        var random = new Random(assets + factors);
        double[,] exposures = new double[assets, factors];
        for (int at = 0; at < assets * factors; at++)
        {
            exposures[at / factors, at % factors] = at % factors == 0 ? 0.12 + (0.08 * random.NextDouble()) : 0.15 * (random.NextDouble() - 0.5);
        }

        var risk = new FactorModel(exposures, [.. Enumerable.Range(0, assets).Select(_ => 0.03 + (0.08 * random.NextDouble()))]);
        Asset[] book = [.. Enumerable.Range(0, assets).Select(i => new Asset($"A{i}", (process ?? Mixed)(i, random.NextDouble())))];
        var state = new MarketState(0, [.. book.Select(_ => 85 + (30 * random.NextDouble()))], 1e6);
        return new(SeparableModel.FromFactors(book, risk), utility, horizon, state, rate: 0.02);
    }

    public static PriceProcess Lognormal(int _, double draw) => PriceProcess.Lognormal(0.1 * draw, volatility: null);

    private static PriceProcess Mixed(int asset, double draw) => (asset % 5) switch
    {
        0 => PriceProcess.Cir(1 + (3 * draw), 100, 2.5),
        1 => PriceProcess.ExponentialOu(0.5 + (2 * draw), 100),
        2 => PriceProcess.Ckls(1 + (2 * draw), 100, 0.9, 0.75),
        3 => PriceProcess.OrnsteinUhlenbeck(1 + draw, 100, 25),
        _ => Lognormal(asset, draw),
    };
}
