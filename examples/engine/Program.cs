// An engine loop on a simulated feed: tick on every price, and refresh when the tick says so.
using Semiclassical.Hpc;

const double Second = 1 / (365.25 * 86400);
var problem = Problem.Load(args[0]);
var policy = new LivePolicy(problem.CreateSolver());
double[] prices = problem.State.Prices.ToArray(), holdings = new double[prices.Length];
var random = new Random(1);
int refreshes = 0;

for (int tick = 0; tick < 100_000; tick++)
{
    double time = problem.State.Time + (tick * Second);
    prices[random.Next(prices.Length)] *= 1 + (2e-4 * (random.NextDouble() - 0.5));
    if (policy.Tick(time, prices, problem.State.Wealth, holdings) != TickStatus.Accepted)
    {
        refreshes++;
        if (policy.Refresh(time, prices, problem.State.Wealth, holdings).Reason is { } reason)
        {
            Console.Error.WriteLine(reason);
            return 1;
        }
    }
}

Console.WriteLine($"100,000 prices, {refreshes} solves; hold {string.Join(", ", holdings)}");
return 0;
