namespace Semiclassical.Hpc.Problems;

/// <summary>How near the true optimum a solve came, how, and whether by an earlier solve's correction.</summary>
internal readonly record struct Approach(double Distance, OptimumMethod Method, bool IsReused = false);
