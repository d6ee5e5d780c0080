namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Books of CIR assets of any size, as built-in, user-written or general models.</summary>
internal static class Books
{
    public static double[,] Correlation(int count) => MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(count, count, (i, j) => i == j ? 1 : 0.3).ToArray();

    public static Problem Of(int count)
    {
        var random = new Random(1);
        Asset[] assets = [.. Enumerable.Range(0, count).Select(i => new Asset($"A{i}", PriceProcess.Cir(1 + (3 * random.NextDouble()), 100, 1.5 + random.NextDouble())))];
        return new(new SeparableModel(assets, Correlation(count)), Utility.Crra(5), 1, new MarketState(0, [.. assets.Select(_ => 85 + (30 * random.NextDouble()))], 1e6));
    }

    public static MarketModel UserWritten(SeparableModel model) =>
        new SeparableModel([.. model.Assets.Select(asset => asset with { Process = PriceProcess.Custom(new Cir((StandardProcess)asset.Process)) })], model.CorrelationMatrix);

    public static MarketModel General(SeparableModel model) => new GeneralModel(model.AssetNames, new Market([.. model.Assets.Select(asset => new Cir((StandardProcess)asset.Process))]));

    private sealed record Cir(StandardProcess Process) : IProcessDynamics
    {
        public T Drift<T>(T price)
            where T : IScalar<T> => Process.Speed * (Process.Level - price);

        public T Volatility<T>(T price)
            where T : IScalar<T> => Process.Volatility * T.Sqrt(price);
    }

    // Every entry of the diffusion is filled, and the correlation moves with the prices.
    private sealed record Market(Cir[] Assets) : IMarketDynamics
    {
        public int Factors => Assets.Length;

        public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
            where T : IScalar<T>
        {
            for (int i = 0; i < Factors; i++)
            {
                drift[i] = Assets[i].Drift(prices[i]);
            }
        }

        public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
            where T : IScalar<T>
        {
            for (int i = 0; i < Factors; i++)
            {
                for (int j = 0; j < Factors; j++)
                {
                    diffusion[i, j] = Assets[i].Volatility(prices[i]) * (i == j ? 1 : T.Tanh(prices[j] / 100) / Factors);
                }
            }
        }
    }
}
