using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Policies;

/// <summary>The caller's arrays while their batch runs. Unsafe, because spans cannot go to other threads and a copy would allocate.</summary>
internal readonly unsafe struct Batch(
    int states, int assets, double* times, double* prices, double* wealths, double* holdings, void* summaries, CancellationToken cancellation)
{
    public int States => states;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Pins arrays whose lengths agree, and runs them as a batch.</summary>
    public static void Run(
        BatchRunner runner,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> wealths,
        Span<double> holdings,
        Span<SolveSummary> summaries,
        int threads,
        CancellationToken cancellation)
    {
        int assets = times.IsEmpty ? 0 : prices.Length / times.Length;
        fixed (double* pinnedTimes = times, pinnedPrices = prices, pinnedWealths = wealths, pinnedHoldings = holdings)
        fixed (byte* pinnedSummaries = &Unsafe.As<SolveSummary, byte>(ref MemoryMarshal.GetReference(summaries)))
        {
            var batch = new Batch(times.Length, assets, pinnedTimes, pinnedPrices, pinnedWealths, pinnedHoldings, pinnedSummaries, cancellation);
            runner.Run(batch, threads);
        }
    }

    public double Time(int state) => times[state];

    public double Wealth(int state) => wealths[state];

    public ReadOnlySpan<double> Prices(int state) => new(prices + (state * assets), assets);

    public Span<double> Holdings(int state) => new(holdings + (state * assets), assets);

    public ref SolveSummary Summary(int state) => ref Unsafe.Add(ref Unsafe.AsRef<SolveSummary>(summaries), state);
}
