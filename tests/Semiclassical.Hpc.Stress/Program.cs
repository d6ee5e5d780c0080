using System.Globalization;
using Semiclassical.Hpc;
using Semiclassical.Hpc.Stress;

int Count(int usual) => args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : usual;
switch (args)
{
    case ["random", ..]:
        return new RandomRun().Run(Count(10_000), args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : 0) ? 0 : 1;
    case ["export", _, var folder]:
        Directory.CreateDirectory(folder);
        Parallel.For(0, Count(0), seed => File.WriteAllText(Path.Combine(folder, $"{seed}.json"), RandomProblem.Draw(seed).ToJson()));
        return 0;
    case ["accuracy", ..]:
        AccuracyMap.Print();
        return AccuracyMap.Check(Count(1500)) ? 0 : 1;
    case ["feed", var problem, var updates]:
        return LongFeed.Run(Problem.Load(problem), long.Parse(updates, CultureInfo.InvariantCulture)) ? 0 : 1;
    case ["estimator"]:
        return FitTrials.Growth() ? 0 : 1;
    case ["intervals", ..]:
        return FitTrials.Intervals(Count(1000)) ? 0 : 1;
    case ["signals", ..]:
        return SignalTrials.Run(Count(400)) ? 0 : 1;
    case ["forecasts", ..]:
        return ForecastTrials.Run(Count(5)) ? 0 : 1;
    case ["hours", ..]:
        return FitTrials.RankAtDifferentHours(Count(1000)) ? 0 : 1;
    case ["rank", ..]:
        return FitTrials.Rank(Count(1000)) ? 0 : 1;
    default:
        Console.Error.WriteLine(
            "usage: random [COUNT [FIRST SEED]] | export COUNT FOLDER | accuracy [COUNT] | estimator | intervals [COUNT] | rank [COUNT]"
            + " | hours [COUNT] | signals [COUNT] | forecasts [SEEDS] | feed PROBLEM UPDATES");
        return 2;
}
