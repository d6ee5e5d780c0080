namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options of a Monte Carlo run, which an audit shares with a simulation.</summary>
internal sealed class SamplingDefinitions : Definitions<SimulationOptions>
{
    public static OptionTable<SimulationOptions> Table { get; } = new("Sampling", new(),
    [
        Define("paths", "--paths", Forms.Count.OrAuto(),
            "The number of paths; auto suits the problem's size.",
            run => run.Paths, (run, paths) => run with { Paths = paths }),

        Define("steps", "--steps", Forms.Count.OrAuto(),
            "The number of time steps; auto suits the fastest reversion.",
            run => run.Steps, (run, steps) => run with { Steps = steps }),

        Define("seed", "--seed", Forms.Seed,
            "The same seed gives the same result.",
            run => run.Seed, (run, seed) => run with { Seed = seed }),
    ]);
}
