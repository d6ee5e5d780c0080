using System.Threading.Channels;
using Semiclassical.Hpc;

namespace EngineExample;

/// <summary>Stands in for an exchange. Each day has a run of quotes a second apart, and prices revert to where they started.</summary>
internal static class SimulatedMarket
{
    public const int QuotesPerDay = 50;

    private const double Day = 1.0 / 252;
    private const double Second = Day / (6.5 * 3600);
    private const double Speed = 2;
    private const double Volatility = 0.2;

    /// <summary>Sends a day's quotes each millisecond.</summary>
    public static async Task RunAsync(MarketState start, int days, ChannelWriter<Quote> quotes)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(1));
        foreach (Quote[] day in Quotes(start, days).Chunk(QuotesPerDay))
        {
            await timer.WaitForNextTickAsync();
            foreach (Quote quote in day)
            {
                await quotes.WriteAsync(quote);
            }
        }

        quotes.Complete();
    }

    private static IEnumerable<Quote> Quotes(MarketState start, int days)
    {
        int n = start.Prices.Length;
        double[] logReturns = new double[n];
        double[] quotedAt = new double[n];
        var random = new Random(1);
        for (int count = 0; count < days * QuotesPerDay; count++)
        {
            int asset = count % n;
            double time = (count / QuotesPerDay * Day) + ((1 + (count % QuotesPerDay)) * Second);
            double elapsed = time - quotedAt[asset];
            double shock = random.Next(2) == 0 ? 1 : -1;
            logReturns[asset] += (Volatility * Math.Sqrt(elapsed) * shock) - (Speed * logReturns[asset] * elapsed);
            quotedAt[asset] = time;
            yield return new(start.Time + time, asset, start.Prices[asset] * Math.Exp(logReturns[asset]));
        }
    }
}
