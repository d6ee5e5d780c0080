using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>How a solve went.</summary>
public readonly struct SolveSummary
{
    private readonly Outcome outcome;
    private readonly ValueFunction? value;
    private readonly ExpansionWarning? warning;

    internal SolveSummary(Outcome outcome, ValueFunction? value, ExpansionWarning? warning = null)
    {
        // Holdings from an expansion that was never held to the accuracy must not pass as within it.
        bool isUnchecked = warning is not null && value?.Options.Accuracy is not null && outcome.Approach.Method == OptimumMethod.None;
        this.outcome = isUnchecked ? Outcome.Failed("this way of solving does not apply solver.accuracy") : outcome;
        this.value = value;
        this.warning = warning;
    }

    internal static SolveSummary Busy => new(Outcome.Busy, null);

    /// <summary>Whether there are holdings.</summary>
    public SolveStatus Status => outcome.Status;

    /// <summary>The estimated numerical error, in the measure of <see cref="SolverOptions.Tolerance"/>; infinite if unknown.</summary>
    public double ErrorEstimate => Status == SolveStatus.Converged || outcome.Error > 0 ? outcome.Error : double.PositiveInfinity;

    /// <summary>
    /// A rough estimate of the distance from the order-1 holdings to the true optimum that comes from ending the expansion, relative
    /// to the largest holding in risk (units times price volatility). Above 0.01, set <see cref="SolverOptions.Accuracy"/>, whose
    /// correction this leaves out. It is NaN without holdings, at order 0 and for a general model.
    /// </summary>
    public double ExpansionError => Status == SolveStatus.Converged ? warning?.InRisk ?? double.NaN : double.NaN;

    /// <summary>
    /// The distance reached from the true optimum, in the measure of <see cref="SolverOptions.Accuracy"/>. Where the accuracy was
    /// missed, it is the nearest that the solve came, or infinite. It is NaN if none was asked for, or if the expansion itself failed.
    /// </summary>
    public double OptimumDistance => OptimumMethod == OptimumMethod.None ? double.NaN : outcome.Approach.Distance;

    /// <summary>How <see cref="OptimumDistance"/> was reached.</summary>
    public OptimumMethod OptimumMethod => outcome.Approach.Method;

    /// <summary>Whether a warm solve took its correction from an earlier one, with no new grid or simulation.</summary>
    public bool ReusedCorrection => outcome.Approach.IsReused;

    /// <summary>The asset that sets <see cref="ExpansionError"/>.</summary>
    internal int LeastCertainAsset => warning?.Asset ?? 0;

    /// <summary>Null if nothing has been solved.</summary>
    internal MarketModel? Model => value?.Investment.Model;

    /// <summary>Iterations on the path, over all meshes.</summary>
    public int Iterations => outcome.Iterations;

    /// <summary>Time steps, over all meshes.</summary>
    public int Steps => outcome.Steps;

    /// <summary>The method really used.</summary>
    public SolveMethod Method => outcome.Method ?? value?.Engine.Method ?? SolveMethod.Auto;

    /// <summary>The provider really used.</summary>
    public Provider Provider => value?.Frame.Algebra.Provider ?? Provider.Auto;

    /// <summary>Why there are no holdings, or null if there are. Reading it may allocate.</summary>
    public string? Reason => Status switch
    {
        SolveStatus.Converged => null,
        _ when value is null => outcome.Reason ?? "nothing has been solved",
        _ => outcome.Describe(value.Investment.Model),
    };

    internal Outcome Outcome => outcome;

    /// <summary>One line for a log: the status, and either the method and errors or the reason.</summary>
    public override string ToString() => ResultText.Of(this);
}
