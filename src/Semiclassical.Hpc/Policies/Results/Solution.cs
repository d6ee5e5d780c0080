using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc;

/// <summary>The full result of one solve. Unless it converged, the lists are empty and the values null.</summary>
public sealed class Solution
{
    private readonly double[]? hessian = [];
    private readonly double s1 = double.NaN;
    private readonly double equivalent = double.NaN;
    private readonly DeferredResults? deferred;
    private readonly bool isLimited;
    private readonly bool leavesOutOutlook;

    /// <summary>Copies a solve, and does no further work on it, since another thread may start the next meanwhile.</summary>
    internal Solution(PolicySolver solver)
        : this(solver.Summary)
    {
        var reader = new SolutionReader(solver);
        double[] Read(SolutionPart part)
        {
            double[] values = new double[reader.Length(part)];
            return reader.Read(part, values) == SolveStatus.Converged ? values : [];
        }

        if (Summary.Status != SolveStatus.Converged)
        {
            return;
        }

        S0 = solver.Policy.Investment.Utility.Kappa * solver.Expander.Expansion.S0;
        hessian = solver.Expander.Expansion.Factored is null ? Read(SolutionPart.HessS0) : null;
        if (hessian is not null && solver.Expander.KnownFirstCorrection is { } known)
        {
            Expansion terms = solver.Expander.Expansion;
            (_, s1, double s2, equivalent) = SolutionReader.Values(solver.Policy.Value, solver.Time, solver.Wealth, terms.S0, known, terms.S2);
            S2 = OrNull(s2);
        }
        else
        {
            deferred = new(solver);
            S2 = solver.Policy.Value.Options.Order > 1 ? 0 : null;
        }

        Holdings = Read(SolutionPart.Holdings);
        UnconstrainedHoldings = Read(SolutionPart.UnconstrainedHoldings);
        MyopicHoldings = Read(SolutionPart.MyopicHoldings);
        GradS0 = Read(SolutionPart.GradS0);
        GradS1 = Read(SolutionPart.GradS1);
        Weights = Read(SolutionPart.Weights);
        GrossExposure = Weights.Count > 0 ? Weights.Sum(Math.Abs) : null;
        NetExposure = Weights.Count > 0 ? Weights.Sum() : null;
        isLimited = solver.Policy.Allowed.IsLimited;
        leavesOutOutlook = solver.Policy.Outlook is { HasForecasts: true } or { HasBenchmark: true };
        LostToLimits = reader.LostToLimits();
        GC.KeepAlive(solver);
    }

    private Solution(SolveSummary summary) => Summary = summary;

    internal static Solution Busy { get; } = new(SolveSummary.Busy);

    /// <summary>The status, error estimate and cost.</summary>
    public SolveSummary Summary { get; }

    /// <summary>The units of each asset to hold, within any limits.</summary>
    public IReadOnlyList<double> Holdings { get; } = [];

    /// <summary>The units before any limits. The value and the error estimate belong to these.</summary>
    public IReadOnlyList<double> UnconstrainedHoldings { get; } = [];

    /// <summary>The units that an investor who ignores the future would hold, before any limits.</summary>
    public IReadOnlyList<double> MyopicHoldings { get; } = [];

    /// <summary>Units × price / wealth. Empty at zero wealth.</summary>
    public IReadOnlyList<double> Weights { get; } = [];

    /// <summary>The sum of the absolute weights.</summary>
    public double? GrossExposure { get; }

    /// <summary>The sum of the weights.</summary>
    public double? NetExposure { get; }

    /// <summary>
    /// The share of the unconstrained holdings' risk-adjusted gain that the limits give up at this state; 0 where none binds.
    /// Above a quarter, the value and the hedge, which assume no limits, are misleading: trade by <c>Solver.Trade</c> instead.
    /// </summary>
    public double? LostToLimits { get; }

    /// <summary>The leading term of S, where the value is e^S times the utility of forward wealth.</summary>
    public double? S0 { get; }

    /// <summary>The first correction, from order 1. A larger book's is found when it is first read, at the cost of two solves, or of many with factors.</summary>
    public double? S1 => OrNull(deferred?.S1 ?? s1);

    /// <summary>The second correction, at order 2.</summary>
    public double? S2 { get; }

    /// <summary>The gradient of S0 in the prices.</summary>
    public IReadOnlyList<double> GradS0 { get; } = [];

    /// <summary>The gradient of S1 in the prices, from order 1.</summary>
    public IReadOnlyList<double> GradS1 { get; } = [];

    /// <summary>The sure wealth at the horizon that is as good as the policy. Null where it overflows. It reads <see cref="S1"/>.</summary>
    public double? CertaintyEquivalent => OrNull(deferred?.CertaintyEquivalent ?? equivalent);

    /// <summary>Reasons to doubt the result, in words: a large <see cref="SolveSummary.ExpansionError"/> or <see cref="LostToLimits"/>, or forecasts left out.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. ResultWarnings.OfExpansion(Summary), .. ResultWarnings.OfLimits(LostToLimits), .. ResultWarnings.OfOutlook(leavesOutOutlook)];

    /// <summary>An entry of the Hessian of S0 in the prices.</summary>
    /// <remarks>A factor model's is found when first read, in n² of memory. It is NaN if that misses the tolerance.</remarks>
    public double HessS0(int row, int column)
    {
        double[]? entries = hessian ?? deferred!.Hessian;
        bool isInside = (uint)row < Holdings.Count && (uint)column < Holdings.Count;
        return entries?[isInside ? (row * Holdings.Count) + column : -1] ?? double.NaN;
    }

    /// <summary>A table of the holdings and the figures beside them, within 80 columns; or why there are none.</summary>
    public override string ToString() => ResultText.Of(this, isLimited, isVerbose: false);

    /// <summary>The same, with the terms of S and how they were found.</summary>
    internal string ToVerboseString() => ResultText.Of(this, isLimited, isVerbose: true);

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;
}
