using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>The time of a day's trade from the last day's holdings, with two forecasts, impact, bounds, and net and gross limits.</summary>
internal static class DeskTradeTimes
{
    private const int Days = 100;
    private const int Rounds = 5;
    private const int DaysWritten = 3;

    /// <summary>Prints the median time, and some days' programs for another solver, as JSON.</summary>
    public static void Print(int assets, int factors, int seed)
    {
        var book = new ForecastBook(assets, factors, Days, costScale: 1, seed);
        double gross = 0.75 * GrossWithNoLimits(book);
        LivePolicy policy = book.CreatePolicy(new() { GrossLeverage = gross, MinNet = 0, MaxNet = 0, MinWeight = -3 * gross / assets, MaxWeight = 3 * gross / assets });
        double[] prices = book.Ones();
        double[] fastest = [.. book.Forecasts.Select(_ => double.PositiveInfinity)];
        var programs = new JsonArray();
        for (int round = 0; round < Rounds; round++)
        {
            double[] weights = new double[assets];
            foreach ((int day, double[] forecasts) in book.Forecasts.Index())
            {
                long began = Stopwatch.GetTimestamp();
                TradeSummary trade = policy.Trade(0, prices, 1, weights, weights, new TradeInputs { Forecasts = forecasts, Volumes = book.Volumes });
                fastest[day] = Math.Min(fastest[day], (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency);
                bool isLast = round == Rounds - 1 && day >= fastest.Length - DaysWritten;
                if (trade.Reason is not null || (isLast && !trade.Binding.HasFlag(BindingLimits.GrossLeverage | BindingLimits.Weight)))
                {
                    throw new InvalidOperationException(trade.Reason ?? $"only {trade.Binding} bind");
                }

                if (isLast)
                {
                    programs.Add(LastProgram(policy));
                }
            }
        }

        Console.WriteLine(new JsonObject { ["seconds"] = Turns.Median([.. fastest[^Days..].Order()]), ["programs"] = programs }.ToJsonString());
    }

    private static double GrossWithNoLimits(ForecastBook book)
    {
        LivePolicy policy = book.CreatePolicy(limits: null);
        double[] weights = new double[book.Count];
        Array.ForEach(book.Forecasts, forecasts => policy.Trade(0, book.Ones(), 1, weights, weights, new TradeInputs { Forecasts = forecasts }));
        return weights.Sum(Math.Abs);
    }

    private static JsonObject LastProgram(LivePolicy policy)
    {
        using Pool<TradeOptimiser>.Slot slot = policy.Solver.Policy.Traders.Rent();
        return ProgramJson.Describe(slot.Value.Program, slot.Value.Solution, ProgramStatus.Solved);
    }
}
