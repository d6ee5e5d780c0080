using MathNet.Numerics.Statistics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

/// <summary>Measures the fits on simulated prices. Each trial prints a table, and says whether its targets were met.</summary>
internal static class FitTrials
{
    // What the estimator's reference implementation in NumPy earns on each panel with normal noise, over the same number of seeds.
    private static readonly Shape[] Shapes =
    [
        new("50 random walks, 1 year", 50, [0], 1, Seeds: 500, Reference: -0.52),
        new("10 of speed 4, 1 year", 10, [4], 1, Seeds: 3000, Reference: 2.29),
        new("10 of speed 4, 5 years", 10, [4], 5, Seeds: 1000, Reference: 7.87),
        new("50, a quarter of speed 6, 5 years", 50, [0, 0, 0, 6], 5, Seeds: 200, Reference: 17.5),
        new("1 random walk, 1 year", 1, [0], 1, Seeds: 2000, Reference: -0.08),
        new("1 of speed 6, 5 years", 1, [6], 5, Seeds: 1500, Reference: 1.2),
    ];

    /// <summary>The fits must earn 90% of the reference, or lose no more than 0.2 beyond it.</summary>
    public static bool Growth()
    {
        bool met = true;
        Console.WriteLine("panel | law | reference | growth | Sharpe ratio promised");
        foreach (Shape shape in Shapes)
        {
            foreach (PanelLaw law in Enum.GetValues<PanelLaw>())
            {
                met &= Meets(PrintGrowth($"{shape.Name} | {law} | {shape.Reference}", shape, law, model: null), shape);
            }
        }

        foreach (Shape shape in Shapes.Where(shape => shape.Speeds is [0]))
        {
            foreach (string model in (string[])["lognormal", "cev", "ornstein-uhlenbeck", "ckls"])
            {
                met &= Meets(PrintGrowth($"{shape.Name} | fitted as {model} | {shape.Reference}", shape, PanelLaw.Normal, model), shape);
            }
        }

        return met;
    }

    /// <summary>Each 95% interval must cover at least 92%.</summary>
    public static bool Intervals(int seeds)
    {
        bool met = true;
        Console.WriteLine("law | speed | years | coverage of speed, level, volatility");
        foreach (PanelLaw law in Enum.GetValues<PanelLaw>())
        {
            foreach ((double speed, int years) in ((double, int)[])[(1, 1), (4, 1), (20, 1), (1, 5), (4, 5)])
            {
                double[] shares = Coverage(law, speed, years, seeds);
                Console.WriteLine($"{law} | {speed} | {years} | {string.Join(", ", shares.Select(share => Wording.Percent(share, 1)))}");
                met &= shares.Min() >= 0.92;
            }
        }

        return met;
    }

    /// <summary>The shares of single assets whose speed, level and volatility lie in their intervals.</summary>
    public static double[] Coverage(PanelLaw law, double speed, int years, int seeds)
    {
        bool[] Covered(int seed)
        {
            var panel = new SimulatedPanel(law, 1, [speed], years, seed);
            AssetFit fit = panel.Fit().Assets[0];
            bool Covers(string key, double truth) => fit[key].Interval!.Value.Contains(truth);
            return [Covers("speed", speed), Covers("level", panel.Processes[0].Level), Covers("volatility", panel.Processes[0].Volatility)];
        }

        bool[][] results = OverSeeds(seeds, Covered);
        return [.. Enumerable.Range(0, 3).Select(parameter => results.Average(covered => covered[parameter] ? 1.0 : 0))];
    }

    /// <summary>The 1% test may find relations in at most 3% of panels that have none, and must find nine in ten named pairs.</summary>
    public static bool Rank(int seeds)
    {
        bool met = true;
        Console.WriteLine("walks | rows | volatile spell | panels | false findings");
        (int, int, bool)[] cases = [(2, 756, false), (10, 252, false), (2, 756, true), (10, 756, true), (50, 756, true), (100, 756, true)];
        foreach ((int assets, int rows, bool hasSpell) in cases)
        {
            int panels = assets > 10 ? seeds / 5 : seeds;
            double share = OverSeeds(panels, seed => RankOf(SimulatedRelations.Draw(assets, 0, rows, hasSpell, seed), [])).Average(
                rank => rank > 0 ? 1.0 : 0);
            Console.WriteLine($"{assets} | {rows} | {hasSpell} | {panels} | {Wording.Percent(share, 1)}");
            met &= share <= 0.03;
        }

        double found = OverSeeds(20, seed => RankOf(SimulatedRelations.Draw(100, 10, 756, false, seed), SimulatedRelations.Pairs(10))).Average();
        Console.WriteLine($"ten named pairs among 100 assets, 756 rows: {found:F1} relations found");
        return met && found >= 9;
    }

    /// <summary>Prints how often the test finds a relation where markets close at different hours: among walks, and beside a true pair.</summary>
    public static bool RankAtDifferentHours(int seeds)
    {
        bool met = true;
        Console.WriteLine("assets | rows | correlation | false findings | with no lags | a true pair is found | if all close together");
        (int, int, double)[] cases = [(2, 756, 0.8), (4, 252, 0.8), (4, 1500, 0.3), (4, 1500, 0.8), (4, 1500, 0.95), (10, 756, 0.6)];
        foreach ((int assets, int rows, double correlation) in cases)
        {
            double Share(int pairs, bool together, Func<PriceSeries[], int> rank) =>
                OverSeeds(seeds, seed => rank(SimulatedRelations.DrawAtDifferentHours(assets, pairs, rows, correlation, seed, together)))
                    .Average(found => Math.Sign(found));

            static int Rank(PriceSeries[] series) => RankOf(series, []);
            double[] shares = [Share(0, false, Rank), Share(0, false, RankWithNoLags), Share(1, false, Rank), Share(1, true, Rank)];
            Console.WriteLine($"{assets} | {rows} | {correlation} | {string.Join(" | ", shares.Select(share => Wording.Percent(share, 1)))}");
            met &= shares[0] <= 0.04;
        }

        return met;
    }

    private static int RankWithNoLags(PriceSeries[] series)
    {
        var steps = new LinearSteps(new PricePanel(series, new("log-linear"), []), inLogs: true);
        return RankTest.Bootstrapped(new Cointegration(steps.Levels, steps.Changes), default).Rank;
    }

    private static bool Meets(double growth, Shape shape) => growth >= (shape.Reference > 0 ? 0.9 * shape.Reference : shape.Reference - 0.2);

    private static int RankOf(PriceSeries[] series, string[][] groups) =>
        new ModelFit(series, new("log-linear") { Groups = groups }, []).Linear!.Relations.Count;

    private static double PrintGrowth(string label, Shape shape, PanelLaw law, string? model)
    {
        (double Growth, double Promise)[] results = OverSeeds(shape.Seeds, seed =>
        {
            var panel = new SimulatedPanel(law, shape.Assets, shape.Speeds, shape.Years, seed);
            ModelFit fit = panel.Fit(model: model);
            return (panel.Growth(fit), fit.PromisedSharpeRatio);
        });
        (double mean, double deviation) = results.Select(result => result.Growth).MeanStandardDeviation();
        Console.WriteLine(
            $"{label} | {mean:F2} ± {deviation / Math.Sqrt(results.Length):F2} | "
            + $"{results.Select(result => result.Promise).RootMeanSquare():F1}");
        return mean;
    }

    // Random's streams from neighbouring seeds are alike, so the seeds are themselves drawn.
    public static T[] OverSeeds<T>(int count, Func<int, T> trial)
    {
        var random = new Random(1);
        int[] seeds = [.. Enumerable.Range(0, count).Select(_ => random.Next())];
        return [.. seeds.AsParallel().AsOrdered().Select(trial)];
    }

    private sealed record Shape(string Name, int Assets, double[] Speeds, int Years, int Seeds, double Reference);
}
