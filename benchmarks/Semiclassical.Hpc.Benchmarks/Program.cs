using Semiclassical.Hpc.Benchmarks;

switch (args)
{
    case ["scaling"]:
        Reports.Scaling();
        break;
    case ["models"]:
        Reports.Models();
        break;
    case ["tradeoff", var picture]:
        File.WriteAllText(picture, Reports.TimeAgainstAccuracy());
        break;
    default:
        BenchmarkDotNet.Running.BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
