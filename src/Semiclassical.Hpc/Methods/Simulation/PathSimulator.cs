using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>One thread's simulation of groups of paths. Each group has its own stream of noise, so groups are independent.</summary>
internal abstract class PathSimulator
{
    /// <summary>For each asset, path and step: two bundles, C⁻¹θ twice, the move, and two numbers' worth of noise.</summary>
    private const int NumbersKept = (2 * Bundle.Matrices) + 5;

    public static PathSimulator For(SimulationPlan plan) => Simd.Bits switch
    {
        512 => new PathSimulator<Lanes512>(plan),
        256 => new PathSimulator<Lanes256>(plan),
        _ => new PathSimulator<Lanes128>(plan),
    };

    public static long BytesFor(int assets, int steps) => (steps + 1L) * assets * NumbersKept * Bundle.Paths * sizeof(double);

    /// <summary>About the nanoseconds that one path takes on one core. Budgets use it in place of a clock, so that results repeat.</summary>
    public static double WorkFor(int assets, int steps) => (double)steps * assets * (12 + (0.25 * assets));

    /// <summary>Adds paths to a group until it has this many bundles, or until it is cancelled.</summary>
    public abstract void Extend(PathGroup group, int bundles, CancellationToken cancellation);
}

/// <summary>Runs each bundle on the fine and the coarse mesh, with the same noise.</summary>
internal sealed class PathSimulator<V> : PathSimulator
    where V : unmanaged, ILanes<V>
{
    private readonly Arena arena = new();
    private readonly SimulationPlan plan;
    private readonly PathNoise<V> noise;
    private readonly SteeredPaths<V> paths;

    public PathSimulator(SimulationPlan plan)
    {
        this.plan = plan;
        noise = new PathNoise<V>(arena, plan);
        paths = new SteeredPaths<V>(arena, plan, noise);
    }

    public override void Extend(PathGroup group, int bundles, CancellationToken cancellation)
    {
        noise.Seek(group.Seed, group.Index, group.Bundles, bundles);
        for (; group.Bundles < bundles && !cancellation.IsCancellationRequested; group.Bundles++)
        {
            noise.DrawBundle();
            group.Fine.Add(paths.Run(plan.Fine));
            group.Coarse.Add(paths.Run(plan.Coarse));
        }

        GC.KeepAlive(this);
    }
}
