// An engine on simulated market data. One thread trades on every price, while another solves.
using System.Threading.Channels;
using Semiclassical.Hpc;

const double Second = 1 / (365.25 * 86400);
const double SecondsBetweenRefits = 86400;
const int Prices = 200_000;

var problem = Problem.Load(args[0]);
MarketState start = problem.State;
int n = problem.Model.Count;
var policy = new LivePolicy(problem.CreateSolver());
if (policy.Refresh(start.Time, start.Prices, start.Wealth, new double[n]).Reason is { } reason)
{
    Console.Error.WriteLine(reason);
    return 1;
}

// Only the newest state is worth solving.
var requests = Channel.CreateBounded<MarketState>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
Task solving = Task.Run(Solve);

PriceFeed feed = policy.CreateFeed();
double[] held = start.Holdings.IsEmpty ? new double[n] : start.Holdings.ToArray();
var random = new Random(1);
int orders = 0;
for (int second = 1; second <= Prices; second++)
{
    double time = start.Time + (second * Second);
    int asset = random.Next(n);
    double price = feed.Prices[asset] * (1 + (3e-4 * (random.NextDouble() - 0.5)));

    // Orders fill at once here, so the new holdings are written over those held.
    TradeSummary trade = feed.Trade(time, asset, price, start.Wealth, held, holdings: held);
    orders += trade.Cost > 0 ? 1 : 0;
    if (trade.Status == TickStatus.TooFar)
    {
        requests.Writer.TryWrite(new MarketState(time, feed.Prices, start.Wealth));

        // Simulated prices would otherwise outrun the solver.
        Thread.Sleep(1);
    }
}

requests.Writer.Complete();
await solving;
Console.WriteLine($"{Prices:N0} prices, {orders} with costs to pay; hold {string.Join(", ", held.Select(units => Math.Round(units)))}");
return 0;

async Task Solve()
{
    double[] holdings = new double[n];
    double refittedAt = start.Time;
    await foreach (MarketState state in requests.Reader.ReadAllAsync())
    {
        bool refits = state.Time - refittedAt > SecondsBetweenRefits * Second;
        refittedAt = refits ? state.Time : refittedAt;
        SolveSummary summary = refits
            ? policy.Swap(Refit(state.Time), state.Time, state.Prices, state.Wealth, holdings)
            : policy.Refresh(state.Time, state.Prices, state.Wealth, holdings);
        if (summary.Reason is { } failure)
        {
            Console.Error.WriteLine(failure);
        }
    }
}

// A real engine would fit a new model here. The clock runs on, so the horizon moves with it.
Solver Refit(double now) => new(problem.Model, problem.Utility, now + problem.Horizon - start.Time, problem.Rate, problem.Options)
{
    Limits = problem.Limits,
    Costs = problem.Costs,
};
