namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices, oldest first. A missing value is simply absent.</summary>
internal sealed record PriceSeries(string Name, DateTime[] Dates, double[] Prices);
