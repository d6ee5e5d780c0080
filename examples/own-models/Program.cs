using Semiclassical.Hpc;

string[] names = ["gas", "power"];
var power = new Asset("power", PriceProcess.ExponentialOu(speed: 3, level: 80, volatility: 0.25));
double[,] correlation = { { 1, 0.5 }, { 0.5, 1 } };

// One price of your own, in C# and as text.
PriceProcess gasInCode = PriceProcess.Custom(new Saturating());
PriceProcess gasAsText = PriceProcess.FromFormulas(drift: "40 * tanh((30 - x) / 20)", volatility: "1.1 * sqrt(x)");
Compare(new SeparableModel([new("gas", gasInCode), power], correlation), new SeparableModel([new("gas", gasAsText), power], correlation));

// A whole market, likewise.
var marketAsText = GeneralModel.FromFormulas(
    names,
    drift: ["2 * (30 - gas)", "3 * (20 + 2 * gas - power)"],
    diffusion:
    [
        ["1.1 * sqrt(gas)", "0"],
        ["0.25 * power * tanh(gas / 55)", "0.25 * power * sqrt(1 - tanh(gas / 55)^2)"],
    ]);
Compare(new GeneralModel(names, new TighterWhenDear()), marketAsText);

static void Compare(MarketModel inCode, MarketModel asText)
{
    Solution first = Solve(inCode);
    Solution second = Solve(asText);
    string holdings = $"{string.Join(", ", first.Holdings)} from C#, and {string.Join(", ", second.Holdings)} from text";
    Console.WriteLine(first.Summary.Reason ?? second.Summary.Reason ?? $"Converged: {holdings}");
}

static Solution Solve(MarketModel model) =>
    new Solver(model, Utility.Crra(gamma: 5), horizon: 0.5).Solve(new MarketState(time: 0, prices: [28.5, 82], wealth: 1e6));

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
    private const int Gas = 0;
    private const int Power = 1;

    public int Factors => 2;

    public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
        where T : IScalar<T>
    {
        drift[Gas] = 2 * (30 - prices[Gas]);
        drift[Power] = 3 * (20 + (2 * prices[Gas]) - prices[Power]);
    }

    public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
        where T : IScalar<T>
    {
        T correlation = T.Tanh(prices[Gas] / 55);
        T powerVolatility = 0.25 * prices[Power];
        diffusion[Gas, 0] = 1.1 * T.Sqrt(prices[Gas]);
        diffusion[Power, 0] = powerVolatility * correlation;
        diffusion[Power, 1] = powerVolatility * T.Sqrt(1 - (correlation * correlation));
    }
}
