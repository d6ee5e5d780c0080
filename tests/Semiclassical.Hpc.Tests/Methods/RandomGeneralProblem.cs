using static System.FormattableString;

namespace Semiclassical.Hpc.Tests;

/// <summary>General models whose drifts, volatilities and correlations all bend. Half of them have signals.</summary>
internal sealed class RandomGeneralProblem
{
    private readonly Random random;
    private readonly int traded;
    private readonly int count;
    private readonly double[] levels;
    private readonly double[] volatilities;

    private RandomGeneralProblem(int seed)
    {
        random = new Random(seed);
        traded = (int)Between(1, 9);
        count = traded + (seed % 2 == 0 ? random.Next(1, 4) : 0);
        levels = [.. Enumerable.Range(0, count).Select(i => i < traded ? Between(1, 1000) : 0)];
        volatilities = [.. levels.Select(level => level > 0 ? level * Between(0.1, 0.6) : Between(0.3, 2))];
    }

    /// <summary>SEMICLASSICAL_FUZZ_RUNS lengthens the run.</summary>
    public static IEnumerable<Problem> Many(int usual)
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("SEMICLASSICAL_FUZZ_RUNS"), out int given) ? given : usual;
        return Enumerable.Range(0, runs).Select(seed => new RandomGeneralProblem(seed).Draw());
    }

    /// <summary>A state some way from a solved one: at most a size in each price's volatility, and a random share of its square in time.</summary>
    public static Func<double, MarketState> Direction(Problem problem, Point solved, Random random)
    {
        int kind = random.Next(3);
        int only = random.Next(problem.Model.Count);
        double Share(int asset) => kind switch
        {
            0 => asset == only ? 1 : 0,
            1 => random.Next(2) - 0.5,
            _ => 1,
        };

        double sign = (2 * random.Next(2)) - 1;
        double[] prices = solved.Prices.ToArray();
        double[] move = [.. solved.InverseScale.ToArray().Select((inverse, i) => sign * Share(i) / inverse)];
        double ageing = Math.Pow(10, -4 * random.NextDouble()) * problem.Horizon;
        return size => new MarketState(size * ageing, [.. prices.Zip(move, (price, step) => price + (size * step))], 1);
    }

    private Problem Draw()
    {
        string[] names = [.. Enumerable.Range(0, count).Select(i => Invariant($"a{i}"))];
        var model = GeneralModel.FromFormulas(names, names.Select((_, i) => Drift(i)), names.Select((_, i) => Noise(i)), names[traded..]);
        Utility utility = random.Next(8) switch
        {
            0 => Utility.Cara(1),
            1 => Utility.Crra(Between(0.85, 1)),
            _ => Utility.Crra(Between(1.2, 30)),
        };

        // Close to the levels the holdings are small, and the odd functions have their points of inflection.
        double reach = Between(0.01, 1);
        double[] prices = [.. levels.Select((level, i) => level + (reach * volatilities[i] * Centred()))];
        return new Problem(model, utility, Between(0.02, 3), new MarketState(0, prices, 1), rate: 0.04 * random.NextDouble());
    }

    private double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private double Centred() => (2 * random.NextDouble()) - 1;

    // An asset's distance from its level, in volatilities.
    private string Score(int asset) => Invariant($"((a{asset} - {levels[asset]}) / {volatilities[asset]})");

    private string AnyScore() => Score(random.Next(count));

    private string Drift(int asset)
    {
        string own = Score(asset);
        string pull = random.Next(4) switch
        {
            0 => own,
            1 => Invariant($"tanh({Between(0.5, 3)} * {own})"),
            2 => Invariant($"({own} + {Between(0.05, 1)} * {own}^3)"),
            _ => Invariant($"(exp(0.7 * {own}) - 1)"),
        };
        string forecast = random.Next(3) switch
        {
            0 => AnyScore(),
            1 => $"tanh({AnyScore()}) * {AnyScore()}",
            _ => $"sin(2 * {AnyScore()})",
        };
        return Invariant($"{volatilities[asset]} * ({0.5 * Centred()} * {forecast} - {Between(0.3, 12)} * {pull})");
    }

    // A common factor, whose share moves with some price, and one of the asset's own.
    private string[] Noise(int asset)
    {
        string power = asset < traded ? Invariant($"(a{asset} / {levels[asset]})^{random.NextDouble()}") : "1";
        string size = Invariant($"{volatilities[asset]} * {power} * exp({0.3 * Centred()} * tanh({AnyScore()}))");
        string angle = Invariant($"{0.9 * Centred()} + {0.3 * Centred()} * tanh({AnyScore()})");
        string[] row = [$"{size} * sin({angle})", .. Enumerable.Repeat("0", count)];
        row[1 + asset] = $"{size} * cos({angle})";
        return row;
    }
}
