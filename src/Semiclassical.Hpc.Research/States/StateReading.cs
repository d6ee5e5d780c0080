namespace Semiclassical.Hpc.Research;

/// <summary>A problem whose state was brought up to date from a file.</summary>
public sealed class StateReading
{
    internal StateReading(Problem problem, IEnumerable<string> warnings)
    {
        Problem = problem;
        Warnings = [.. warnings.Distinct()];
    }

    /// <summary>The problem as it was, but for what the file gave.</summary>
    public Problem Problem { get; }

    /// <summary>What was guessed, passed over or frozen, and the prices that the model makes all but impossible.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
