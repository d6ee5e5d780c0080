namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Books of any size and seed that are drawn as the standard and the factor cases were, so that no figure rests on one book.</summary>
internal static class DrawnBooks
{
    /// <summary>A book with a market factor and a few others, whose correlation is written in full.</summary>
    public static Problem Standard(int assets, int seed)
    {
        var random = new Random(seed);
        double[,] exposures = Exposures(assets, 6, (_, factor) => factor == 0 ? Between(random, 0.3, 0.7) : Between(random, -0.15, 0.15));
        double Own(int asset) => 1 - Enumerable.Range(0, 6).Sum(factor => exposures[asset, factor] * exposures[asset, factor]);
        var risk = new FactorModel(exposures, Enumerable.Range(0, assets).Select(Own));
        return Book(random, assets, book => new SeparableModel(book, SeparableModel.FromFactors(book, risk).CorrelationMatrix));
    }

    /// <summary>An equity book: a market factor, industries and styles. It is all lognormal, or else reverts as the standard books do.</summary>
    public static Problem WithFactors(int assets, int factors, int seed, bool lognormal = false)
    {
        var random = new Random(seed);
        int industries = 2 * (factors - 1) / 3;
        int[] industryOf = [.. Enumerable.Range(0, assets).Select(_ => 1 + random.Next(industries))];
        double Exposure(int asset, int factor) => factor switch
        {
            0 => 0.15 * Between(random, 0.7, 1.3),
            _ when factor <= industries => factor == industryOf[asset] ? 0.085 : 0,
            _ => 0.035 * Between(random, -1.7, 1.7),
        };

        var risk = new FactorModel(Exposures(assets, factors, Exposure), [.. industryOf.Select(_ => Between(random, 0.03, 0.12))]);
        Asset Walk(Asset asset) => asset with { Process = PriceProcess.Lognormal(Between(random, 0, 0.1), volatility: null) };
        return Book(random, assets, book => SeparableModel.FromFactors(lognormal ? [.. book.Select(Walk)] : book, risk));
    }

    private static double Between(Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    private static double[,] Exposures(int assets, int factors, Func<int, int, double> entry)
    {
        double[,] exposures = new double[assets, factors];
        for (int at = 0; at < assets * factors; at++)
        {
            exposures[at / factors, at % factors] = entry(at / factors, at % factors);
        }

        return exposures;
    }

    private static Problem Book(Random random, int count, Func<Asset[], MarketModel> correlate)
    {
        var assets = new Asset[count];
        double[] prices = new double[count];
        for (int i = 0; i < count; i++)
        {
            // The noise grows with the speed, so that each price keeps a spread about its level of 8% to 20%.
            double level = Between(random, 20, 150);
            double speed = 0.5 * Math.Pow(8, random.NextDouble());
            double spread = Between(random, 0.08, 0.2);
            double volatility = spread * Math.Sqrt(2 * speed);
            assets[i] = new($"A{i}", (i % 3) switch
            {
                0 => PriceProcess.Cir(speed, level, volatility * Math.Sqrt(level)),
                1 => PriceProcess.ExponentialOu(speed, level, volatility),
                _ => PriceProcess.Ckls(speed, level, volatility * Math.Pow(level, 0.25), 0.75),
            });
            prices[i] = level * Math.Exp(spread * Between(random, -1.5, 1.5));
        }

        return new(correlate(assets), Utility.Crra(3), 1, new MarketState(0, prices, 1e6));
    }
}
