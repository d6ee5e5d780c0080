namespace Semiclassical.Hpc;

/// <summary>How an evaluation ended. The reason is a constant, so that a failure allocates nothing; the asset is −1 if none is at fault.</summary>
internal readonly record struct Outcome(SolveStatus Status, double Error = 0, int Iterations = 0, int Steps = 0, string? Reason = null, int Asset = -1)
{
    public const string ConjugatePoint = "there is a conjugate point before the horizon, so expected utility has no finite maximum";

    public static Outcome Cancelled => new(SolveStatus.Cancelled, double.PositiveInfinity, Reason: "the solve was cancelled");
}
