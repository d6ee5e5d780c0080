namespace Semiclassical.Hpc;

/// <summary>The caller's arrays, pinned for as long as their batch runs.</summary>
internal readonly unsafe struct Batch(int states, int assets, double* times, double* prices, double* wealths, double* holdings, void* summaries)
{
    public int States => states;

    public double Time(int state) => times[state];

    public double Wealth(int state) => wealths[state];

    public ReadOnlySpan<double> Prices(int state) => new(prices + (state * assets), assets);

    public Span<double> Holdings(int state) => new(holdings + (state * assets), assets);

    public ref SolveSummary Summary(int state) => ref Unsafe.Add(ref Unsafe.AsRef<SolveSummary>(summaries), state);
}
