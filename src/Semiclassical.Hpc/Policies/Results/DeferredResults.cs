using Semiclassical.Hpc.Methods;

namespace Semiclassical.Hpc.Policies;

/// <summary>The parts of a <see cref="Solution"/> that the holdings did not need. They are found when first read, on any thread.</summary>
internal sealed class DeferredResults
{
    private readonly Lazy<(double S0, double S1, double S2, double CertaintyEquivalent)> values;
    private readonly Lazy<double[]?> hessian;

    public DeferredResults(PolicySolver solved)
    {
        ValueFunction value = solved.Policy.Value;
        (double time, double timeLeft, double wealth, double s0) = (solved.Time, solved.TimeLeft, solved.Wealth, solved.Expander.Expansion.S0);
        double[] prices = solved.Expander.Point.Prices.ToArray();
        double? known = solved.Expander.KnownFirstCorrection;
        values = new(() =>
        {
            double s1 = known ?? SolveForFirstCorrection(value, timeLeft, prices);
            return SolutionReader.Values(value, time, wealth, s0, s1, s2: 0);
        });
        hessian = new(() =>
        {
            double[] entries = new double[prices.Length * prices.Length];
            return SolutionReader.WriteHessian(new Details(value).WithHessian(timeLeft, prices), entries) ? entries : null;
        });
    }

    /// <summary>NaN where there is none.</summary>
    public double S1 => values.Value.S1;

    /// <summary>NaN where there is none.</summary>
    public double CertaintyEquivalent => values.Value.CertaintyEquivalent;

    /// <summary>A row at a time; null if it does not meet the tolerance.</summary>
    public double[]? Hessian => hessian.Value;

    private static double SolveForFirstCorrection(ValueFunction value, double timeLeft, double[] prices)
    {
        if (value.Engine.Factors is not null)
        {
            return new Details(value).FirstCorrection(timeLeft, prices);
        }

        var expander = new Expander(value);
        return expander.ExpandOver(timeLeft, prices, default).Status == SolveStatus.Converged ? expander.FirstCorrection() : double.NaN;
    }
}
