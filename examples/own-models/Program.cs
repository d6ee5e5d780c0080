using Semiclassical.Hpc;

var mixed = new SeparableModel([new("gas", PriceProcess.Custom(new Saturating())), new("power", PriceProcess.ExponentialOu(3, 80, 0.25))], new[,] { { 1, 0.5 }, { 0.5, 1 } });
foreach (MarketModel model in (MarketModel[])[mixed, new GeneralModel(["gas", "power"], new TighterWhenDear())])
{
    Solution solution = new Solver(model, Utility.Crra(gamma: 5), horizon: 0.5).Solve(new MarketState(time: 0, prices: [28.5, 82], wealth: 1e6));
    Console.WriteLine(solution.Summary.Reason ?? $"Converged: {string.Join(", ", solution.Holdings)}");
}

/// <summary>A pull toward 30 that levels off far from it.</summary>
internal sealed class Saturating : IProcessDynamics
{
    public T Drift<T>(T price)
        where T : IScalar<T> => 40 * T.Tanh((30 - price) / 20);

    public T Volatility<T>(T price)
        where T : IScalar<T> => 1.1 * T.Sqrt(price);
}

/// <summary>Power follows gas, and more closely when gas is dear.</summary>
internal sealed class TighterWhenDear : IMarketDynamics
{
    public int Factors => 2;

    public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
        where T : IScalar<T> => (drift[0], drift[1]) = (2 * (30 - prices[0]), 3 * (20 + (2 * prices[0]) - prices[1]));

    public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
        where T : IScalar<T>
    {
        T correlation = T.Tanh(prices[0] / 55), power = 0.25 * prices[1];
        (diffusion[0, 0], diffusion[1, 0], diffusion[1, 1]) = (1.1 * T.Sqrt(prices[0]), power * correlation, power * T.Sqrt(1 - (correlation * correlation)));
    }
}
