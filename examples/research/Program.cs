using Semiclassical.Hpc;
using Semiclassical.Hpc.Research;

// Run it on a price file, such as examples/simulated-prices.csv.
var prices = PriceHistory.Load(args);
var options = new FitOptions("cir")
{
    Gamma = 5,
    Horizon = 0.5,
    Limits = new() { Volatility = 0.2 },
    Costs = new() { Proportional = 0.0005, Interval = 1.0 / 252 },
};

FitResult fit = prices.Fit(options);
Console.WriteLine(fit);

Problem problem = fit.Problem;
Console.WriteLine(problem.CreateSolver().Trade(problem.State));

BacktestResult backtest = prices.Backtest(options, new() { Window = 756 });
StrategyResult recommended = backtest.Recommended;
Console.WriteLine(backtest.Verdict);
Console.WriteLine($"Sharpe ratio {recommended.SharpeRatio:F2} ± {recommended.SharpeRatioError:F2}");
Console.WriteLine($"Wealth {recommended.FinalWealth:F0} on {backtest.Dates[^1]:yyyy-MM-dd}");

var simulation = Simulation.Run(problem, new() { Paths = 1600 });
Console.WriteLine(simulation);

foreach (string warning in fit.Warnings.Concat(backtest.Warnings).Concat(simulation.Warnings))
{
    Console.Error.WriteLine($"warning: {warning}");
}
