using System.Globalization;
using Semiclassical.Hpc.Benchmarks;

switch (args)
{
    case ["side-by-side", ("cold" or "all") and var calls, var problem, .. var libraries]:
        SideBySide.Print(coldOnly: calls == "cold", problem, libraries);
        break;
    case ["threads"]:
        Reports.Threads();
        break;
    case ["batches"]:
        Reports.BatchGains();
        break;
    case ["scaling"]:
        Reports.Scaling();
        break;
    case ["factor-scaling"]:
        FactorReports.Scaling();
        break;
    case ["factor-choice"]:
        FactorReports.Choice();
        break;
    case ["draw", var assets, var seed]:
        Console.Write(DrawnBooks.Standard(int.Parse(assets, CultureInfo.InvariantCulture), int.Parse(seed, CultureInfo.InvariantCulture)).ToJson());
        break;
    case ["models"]:
        Reports.Models();
        break;
    case ["trading"]:
        TradingTargets.Print(paths: 400);
        break;
    case ["trading", var paths]:
        TradingTargets.Print(int.Parse(paths, CultureInfo.InvariantCulture));
        break;
    case ["forecasts", "one-asset"]:
        ForecastTargets.PrintOneForecast();
        break;
    case ["forecasts", "reverting"]:
        ForecastTargets.PrintOneReverter();
        break;
    case ["forecasts", "books", var seed]:
        ForecastTargets.PrintBooks(int.Parse(seed, CultureInfo.InvariantCulture));
        break;
    case ["desk-trades", .. var sizes] when Array.ConvertAll(sizes, int.Parse) is [var assets, var factors, var seed]:
        DeskTradeTimes.Print(assets, factors, seed);
        break;
    case ["random-programs", var count]:
        ProgramJson.PrintRandom(int.Parse(count, CultureInfo.InvariantCulture));
        break;
    case ["trades"]:
        TradeTimes.Print();
        break;
    case ["feed"]:
        FeedTimes.Print();
        break;
    case ["desk", var folder]:
        DeskResults.Print(folder);
        break;
    case ["scores", var prices, var folder]:
        DeskResults.WriteScores(prices, folder);
        break;
    case ["tradeoff", var picture]:
        File.WriteAllText(picture, Reports.TimeAgainstAccuracy());
        break;
    default:
        BenchmarkDotNet.Running.BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
