namespace Semiclassical.Hpc.Research;

/// <summary>What the recommended account earns after costs if it opens with some wealth. It trades as suits that wealth.</summary>
/// <param name="Wealth">At the start.</param>
/// <param name="SharpeRatio">With a benchmark, the information ratio.</param>
/// <param name="ExcessReturn">The mean yearly return over cash, or over the benchmark.</param>
/// <param name="Volatility">That of the same return.</param>
/// <param name="ImpactRate">The price impact paid in a year, as a share of wealth.</param>
public readonly record struct CapacityPoint(double Wealth, double SharpeRatio, double ExcessReturn, double Volatility, double ImpactRate);
