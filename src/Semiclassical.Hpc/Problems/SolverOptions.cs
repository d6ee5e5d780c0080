using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>How a <see cref="Solver"/> works. A value out of range throws <see cref="InvalidProblemException"/>.</summary>
public sealed record SolverOptions
{
    /// <summary>The last term of S0 + S1 + S2 to compute. Order 2 adds to the value and leaves the holdings at order 1.</summary>
    public int Order
    {
        get;
        init => field = value is >= 0 and <= 2 ? value : throw Require.Invalid("solver.order", $"must be 0, 1 or 2, not {value}");
    } = 1;

    /// <summary>
    /// The largest numerical error allowed in the holdings, relative to the largest holding, both in units and in risk (units times
    /// price volatility), and in S, relative to 1 + |S0| + |S1|. It says nothing of the error from ending the expansion.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw Require.Invalid("solver.tolerance", $"must lie between 0 and 1, not {value}");
    } = 1e-6;

    /// <summary>
    /// How far an accepted tick may be from a fresh solve, relative to the largest holding in risk (units times price volatility).
    /// A looser one lets ticks, feeds and live trades go further between refreshes.
    /// </summary>
    public double TickTolerance
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw Require.Invalid("solver.tickTolerance", $"must lie between 0 and 1, not {value}");
    } = 1e-3;

    /// <summary>
    /// The distance allowed between the holdings and the true optimum, at two standard errors: relative to the largest
    /// holding, both in units and in risk (units times price volatility). A solve then corrects the expansion where it must,
    /// or reports that it could not. With null, the default, the holdings are the expansion's own.
    /// </summary>
    public double? Accuracy
    {
        get;
        init => field = value is null or (> 0 and < 1)
            ? value
            : throw Require.Invalid("solver.accuracy", $"must lie between 0 and 1, not {value}");
    }

    /// <summary>The algorithm.</summary>
    public SolveMethod Method
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw Require.Invalid("solver.method", $"{value} is unknown");
    }

    /// <summary>The linear algebra. One that will not load is an error when the solver is built.</summary>
    public Provider Provider
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw Require.Invalid("solver.provider", $"{value} is unknown");
    }

    /// <summary>
    /// The most threads that one solve may use. The sweep of a separable model takes a second from the thread pool at 64 assets or more,
    /// and never a third. The result is the same, bit for bit. Batches have their own count.
    /// </summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw Require.Invalid("solver.threads", $"must be at least 1, not {value}");
    } = 1;
}
