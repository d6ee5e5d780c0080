namespace Semiclassical.Hpc.Stress;

/// <summary>Wide random problems under a factor risk model: a market, industries, styles, and in some books a few close pairs.</summary>
internal static class FactorProblem
{
    public static Problem Draw(int seed)
    {
        var random = new Random(~seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        int n = (int)Between(30, 160);
        int factors = (int)Between(1, n / 12.0);
        double market = Between(0.2, 2);
        bool hasPairs = random.Next(3) == 0;
        double[,] exposures = new double[n, factors];
        double[] specific = new double[n];
        for (int i = 0; i < n; i++)
        {
            // A pair's assets have the same exposures, and little risk of their own.
            bool isPaired = hasPairs && i < 6;
            int industry = random.Next(factors);
            for (int factor = 0; factor < factors; factor++)
            {
                double own = factor == 0 ? market * Between(0.6, 1.4) : factor % 2 == 0 ? random.NextDouble() - 0.5 : factor == industry ? 1 : 0;
                exposures[i, factor] = isPaired && i % 2 == 1 ? exposures[i - 1, factor] : own;
            }

            specific[i] = isPaired ? Between(0.005, 0.1) : Between(0.5, 2);
        }

        Problem drawn = RandomProblem.Draw(seed, assets: n);
        var model = SeparableModel.FromFactors(((SeparableModel)drawn.Model).Assets, new FactorModel(exposures, specific));
        Utility utility = (seed % 7) switch { 0 => Utility.Cara(1e-5), 1 => Utility.Log, _ => drawn.Utility };

        // Most random horizons are too short to try the passes, and the longest would make the dense solve slow.
        double fastest = model.Assets.Max(asset => ((StandardProcess)asset.Process).Speed);
        return new(model, utility, Math.Min(Between(0.02, 3), 30 / fastest), drawn.State, drawn.Rate);
    }

    /// <summary>The same problem with its correlation written in full, which takes the dense passes.</summary>
    public static Problem InFull(Problem problem)
    {
        var model = (SeparableModel)problem.Model;
        double[,] correlation = new double[model.Count, model.Count];
        for (int at = 0; at < correlation.Length; at++)
        {
            correlation[at / model.Count, at % model.Count] = model.Correlation(at / model.Count, at % model.Count);
        }

        return new(new SeparableModel(model.Assets, correlation), problem.Utility, problem.Horizon, problem.State, problem.Rate);
    }
}
