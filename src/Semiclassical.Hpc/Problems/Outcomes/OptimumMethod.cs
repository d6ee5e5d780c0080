namespace Semiclassical.Hpc;

/// <summary>How a solve came near the true optimum, as <see cref="SolverOptions.Accuracy"/> asks.</summary>
public enum OptimumMethod
{
    /// <summary>It did not try.</summary>
    None,

    /// <summary>By the expansion alone, with no correction.</summary>
    Expansion,

    /// <summary>By solving the full equation on a grid, for one or two assets.</summary>
    Grid,

    /// <summary>By simulating steered paths.</summary>
    Simulation,
}
