using System.Diagnostics;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>The time of a trade beside that of a plain tick, with costs, bounds and a gross limit that binds.</summary>
internal static class TradeTimes
{
    private const int Moves = 256;
    private const int Rounds = 200;

    public static void Print()
    {
        Console.WriteLine("| Case | Plain tick | A trade, as orders fill | Ratio | A trade, while they do not | Ratio |\n|---|---|---|---|---|---|");
        foreach (string name in (string[])["standard-10", "standard-50", "standard-200"])
        {
            double[] times = Measure(Cases.Load(name));
            Console.WriteLine($"| {name} | {times[0]:F2} µs | {times[1]:F2} µs | {times[1] / times[0]:F1} | {times[2]:F2} µs | {times[2] / times[0]:F1} |");
        }
    }

    // Each is a mean over the moves, in the fastest of many interleaved rounds.
    private static double[] Measure(Problem plain)
    {
        int n = plain.Model.Count;
        MarketState state = plain.State;
        var traded = new Problem(plain.Model, plain.Utility, plain.Horizon, state, plain.Rate)
        {
            Limits = new() { GrossLeverage = 2, MinWeight = -5.0 / n, MaxWeight = 5.0 / n },
            Costs = new() { Proportional = 0.001, Borrow = 0.005 },
        };
        var ticks = new LivePolicy(plain.CreateSolver());
        var trades = new LivePolicy(traded.CreateSolver());
        double[] holdings = new double[n];
        double[] start = new double[n];
        ticks.Refresh(state.Time, state.Prices, state.Wealth, holdings);
        trades.Refresh(state.Time, state.Prices, state.Wealth, holdings);
        if (!trades.Trade(state.Time, state.Prices, state.Wealth, start, start).Binding.HasFlag(BindingLimits.GrossLeverage))
        {
            throw new InvalidOperationException("the gross limit does not bind");
        }

        // Every price is 5 bp above or below the solve's, so from one call to the next half of them move by 10 bp.
        var random = new Random(1);
        double[][] feed = [.. Enumerable.Range(0, Moves).Select(_ => state.Prices.ToArray().Select(price => price * (random.Next(2) == 0 ? 1.0005 : 0.9995)).ToArray())];
        double[] filled = [.. start];
        Func<double[], TickStatus>[] calls =
        [
            prices => ticks.Tick(state.Time, prices, state.Wealth, holdings),
            prices => trades.Trade(state.Time, prices, state.Wealth, filled, filled).Status,
            prices => trades.Trade(state.Time, prices, state.Wealth, start, holdings).Status,
        ];
        double[] fastest = [.. calls.Select(_ => double.PositiveInfinity)];
        for (int round = 0; round < Rounds * calls.Length; round++)
        {
            start.CopyTo(filled, 0);
            long began = Stopwatch.GetTimestamp();
            if (!Array.TrueForAll(feed, prices => calls[round % calls.Length](prices) == TickStatus.Accepted))
            {
                throw new InvalidOperationException("a call was refused");
            }

            fastest[round % calls.Length] = Math.Min(fastest[round % calls.Length], Stopwatch.GetElapsedTime(began).TotalMicroseconds / Moves);
        }

        return fastest;
    }
}
