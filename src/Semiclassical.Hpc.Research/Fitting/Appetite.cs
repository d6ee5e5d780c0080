using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>What a solve of a fitted problem holds, as multiples of wealth. NaN, with the reason, if the solve fails.</summary>
internal sealed record Appetite(double GrossExposure, double Volatility, string? Failure = null)
{
    // Enough for the figures' three digits.
    private const double Tolerance = 1e-4;

    // Few brokers lend beyond this, and few investors bear more.
    private const double HighExposure = 4;
    private const double HighVolatility = 0.6;

    public static Appetite Of(Problem problem, ModelFit fit, CancellationToken cancellation)
    {
        MarketState state = problem.State;
        var value = new ValueFunction(problem.Investment, problem.Options with { Tolerance = Tolerance });
        double[] units = new double[problem.Model.Count];
        SolveSummary solve = new PolicySolver(new Policy(value, problem.Limits)).Solve(state.Time, state.Prices, state.Wealth, units, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (solve.Reason is { } reason)
        {
            return new(double.NaN, double.NaN, reason);
        }

        double gross = Vectors.Multiply(units, fit.Panel.State).Sum(Math.Abs);
        double variance = fit.LastProspects.Of(Vectors.Pick(units, fit.Traded)).Variance;
        return new(gross / state.Wealth, Math.Sqrt(variance) / state.Wealth);
    }

    /// <summary>Null if there is nothing to warn of. Whoever gave limits has chosen their size.</summary>
    public string? Warning(Limits? limits)
    {
        if (Failure is not null)
        {
            return $"the fitted problem cannot be solved: {Failure}";
        }

        bool isLarge = limits is null && (GrossExposure > HighExposure || Volatility > HighVolatility);
        return isLarge ? $"with no limits the model would hold {this}; set --max-volatility or --gross-leverage" : null;
    }

    public override string ToString() =>
        Invariant($"{GrossExposure:F2} times the wealth, at a volatility of {Wording.Percent(Volatility, decimals: 1)}");
}
