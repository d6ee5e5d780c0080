using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags of a Monte Carlo run.</summary>
internal sealed class SamplingFlags
{
    private readonly Option<int?> paths = new("--paths") { Description = "The number of paths; by default it suits the problem's size." };
    private readonly Option<int?> steps = new("--steps") { Description = "The number of time steps; by default it suits the fastest reversion." };
    private readonly Option<long> seed = new("--seed") { Description = "The same seed gives the same result.", DefaultValueFactory = _ => 1 };

    public SamplingFlags(Command command) => Array.ForEach<Option>([paths, steps, seed], command.Add);

    public (int? Paths, int? Steps, long Seed) Read(ParseResult parsed) => (parsed.GetValue(paths), parsed.GetValue(steps), parsed.GetValue(seed));
}
