namespace Semiclassical.Hpc.Tests;

/// <summary>Linear models in which every value forecasts others, with volatilities over six orders of magnitude. Most have signals.</summary>
internal static class RandomLinearProblem
{
    public static IEnumerable<Problem> Many(int usual)
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("SEMICLASSICAL_FUZZ_RUNS"), out int given) ? given : usual;
        return Enumerable.Range(0, runs).Select(seed => Draw(new Random(seed)));
    }

    /// <summary>The problem's prices, each moved by up to a size times its volatility.</summary>
    public static double[] Move(Problem problem, double size, Random random)
    {
        double[] prices = problem.State.Prices.ToArray();
        return [.. prices.Select((price, i) => price + (size * Centred(random) * Math.Sqrt(Measure.Covariance(problem.Model, prices, i, i))))];
    }

    private static Problem Draw(Random random)
    {
        int traded = random.Next(1, 6);
        int n = traded + random.Next(4);
        string[] names = [.. Enumerable.Range(0, n).Select(i => $"a{i}")];
        double[] volatility = [.. names.Select(_ => Math.Pow(10, 3 * Centred(random)))];
        double[] loading = [.. names.Select(_ => 0.95 * Centred(random))];
        double[,] reversion = new double[n, n];
        double[,] covariance = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                double ownSpeed = i < traded && random.Next(2) == 0 ? 0 : Math.Pow(10, 1.5 * Centred(random));
                double forecast = i < j && random.Next(3) > 0 ? 2 * Centred(random) : 0;
                reversion[i, j] = i == j ? ownSpeed : forecast * volatility[i] / volatility[j];
                covariance[i, j] = volatility[i] * volatility[j] * (i == j ? 1 : loading[i] * loading[j]);
            }
        }

        double[] intercept = [.. volatility.Select(size => 0.3 * size * Centred(random))];
        double[] prices = [.. volatility.Select(size => 0.5 * size * Centred(random))];
        var model = LinearModel.InPrices(names, intercept, reversion, covariance, names[traded..]);
        Utility utility = Utility.Crra(1.2 + (10 * random.NextDouble()));
        return new Problem(model, utility, horizon: Math.Pow(10, Centred(random) - 0.5), new MarketState(0, prices, 1), rate: 0.02);
    }

    private static double Centred(Random random) => (2 * random.NextDouble()) - 1;
}
