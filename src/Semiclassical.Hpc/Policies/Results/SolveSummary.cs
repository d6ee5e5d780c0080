using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>How a solve went.</summary>
public readonly struct SolveSummary
{
    private readonly Outcome outcome;
    private readonly ValueFunction? value;
    private readonly double expansionError;

    internal SolveSummary(Outcome outcome, ValueFunction? value, double expansionError = double.NaN)
    {
        this.outcome = outcome;
        this.value = value;
        this.expansionError = expansionError;
    }

    internal static SolveSummary Busy => new(Outcome.Busy, null);

    /// <summary>Whether there are holdings.</summary>
    public SolveStatus Status => outcome.Status;

    /// <summary>The estimated numerical error, in the measure of <see cref="SolverOptions.Tolerance"/>; infinite where there is no estimate.</summary>
    public double ErrorEstimate => Status == SolveStatus.Converged || outcome.Error > 0 ? outcome.Error : double.PositiveInfinity;

    /// <summary>
    /// A rough estimate of the distance from the holdings to the true optimum, relative to the largest, that comes from ending the
    /// expansion. Above 0.01, audit before trusting them. It is NaN without holdings, at order 0 and for a general model.
    /// </summary>
    public double ExpansionError => Status == SolveStatus.Converged ? expansionError : double.NaN;

    /// <summary>Iterations on the path, over all meshes.</summary>
    public int Iterations => outcome.Iterations;

    /// <summary>Time steps, over all meshes.</summary>
    public int Steps => outcome.Steps;

    /// <summary>The method really used.</summary>
    public SolveMethod Method => value?.Engine.Method ?? SolveMethod.Auto;

    /// <summary>The provider really used.</summary>
    public Provider Provider => value?.Frame.Algebra.Provider ?? Provider.Auto;

    /// <summary>Why there are no holdings, or null if there are. Reading it may allocate.</summary>
    public string? Reason => Status switch
    {
        SolveStatus.Converged => null,
        _ when value is null => outcome.Reason ?? "nothing has been solved",
        _ => outcome.Describe(value.Investment.Model),
    };
}
