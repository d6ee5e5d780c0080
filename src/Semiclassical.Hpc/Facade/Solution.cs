namespace Semiclassical.Hpc;

/// <summary>The full result of one solve. Unless it converged, the lists are empty and the values null.</summary>
public sealed class Solution
{
    private readonly double[,] hessian = new double[0, 0];

    internal unsafe Solution(Workspace workspace)
    {
        Summary = workspace.Summary;
        if (Summary.Status != SolveStatus.Converged)
        {
            return;
        }

        Solver solver = workspace.Solver;
        Expansion terms = workspace.Expansion;
        Point point = workspace.Point;
        int n = solver.Model.Count, order = solver.Options.Order;
        double kappa = solver.Utility.Kappa, units = solver.UnitsPerGradient(workspace.Time, workspace.Wealth);
        Holdings = [.. workspace.Holdings];
        UnconstrainedHoldings = [.. workspace.Unconstrained];
        MyopicHoldings = InPrices(point.Myopic, units, point, n);
        GradS0 = InPrices(terms.Momentum, kappa, point, n);
        GradS1 = order > 0 ? InPrices(terms.Correction, kappa, point, n) : [];
        (S0, S1, S2) = (kappa * terms.S0, order > 0 ? kappa * terms.S1 : null, order > 1 ? kappa * terms.S2 : null);

        double value = terms.S0 + (order > 0 ? terms.S1 : 0) + (order > 1 ? terms.S2 : 0);
        double equivalent = solver.CertaintyEquivalent(workspace.Time, workspace.Wealth, value);
        CertaintyEquivalent = double.IsFinite(equivalent) ? equivalent : null;

        double[] weights = [.. Holdings.Select((held, i) => held * workspace.Prices[i] / workspace.Wealth)];
        if (double.IsFinite(weights.Sum(Math.Abs)))
        {
            (Weights, GrossExposure, NetExposure) = (weights, weights.Sum(Math.Abs), weights.Sum());
        }

        hessian = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = terms.Hessian[i, j] - (i == j ? point.Slope[i] * terms.Momentum[i] : 0);
                hessian[i, j] = hessian[j, i] = kappa * entry * point.InverseScale[i] * point.InverseScale[j];
            }
        }

        GC.KeepAlive(workspace);
    }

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

    /// <summary>The leading term of S, where the value is e^S times the utility of forward wealth.</summary>
    public double? S0 { get; }

    /// <summary>The first correction, from order 1.</summary>
    public double? S1 { get; }

    /// <summary>The second correction, at order 2.</summary>
    public double? S2 { get; }

    /// <summary>The gradient of S0 in the prices.</summary>
    public IReadOnlyList<double> GradS0 { get; } = [];

    /// <summary>The gradient of S1 in the prices, from order 1.</summary>
    public IReadOnlyList<double> GradS1 { get; } = [];

    /// <summary>The sure wealth at the horizon that is as good as the policy. Null where it overflows.</summary>
    public double? CertaintyEquivalent { get; }

    /// <summary>An entry of the Hessian of S0 in the prices.</summary>
    public double HessS0(int row, int column) => hessian[row, column];

    private static unsafe double[] InPrices(double* gradient, double factor, Point point, int count) =>
        [.. Enumerable.Range(0, count).Select(i => factor * gradient[i] * point.InverseScale[i])];
}
