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
    case ["models"]:
        Reports.Models();
        break;
    case ["trading"]:
        TradingTargets.Print(paths: 400);
        break;
    case ["trading", var paths]:
        TradingTargets.Print(int.Parse(paths, CultureInfo.InvariantCulture));
        break;
    case ["trades"]:
        TradeTimes.Print();
        break;
    case ["feed"]:
        FeedTimes.Print();
        break;
    case ["tradeoff", var picture]:
        File.WriteAllText(picture, Reports.TimeAgainstAccuracy());
        break;
    default:
        BenchmarkDotNet.Running.BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
