namespace Semiclassical.Hpc.Methods;

/// <summary>The paths from one stream of Sobol points. They depend on each other, so errors are measured between groups.</summary>
internal sealed class PathGroup(SimulationPlan plan, long seed, int index)
{
    public long Seed => seed;

    public int Index => index;

    /// <summary>The bundles simulated so far.</summary>
    public int Bundles { get; set; }

    public Tally Fine { get; } = new(plan);

    public Tally Coarse { get; } = new(plan);
}
