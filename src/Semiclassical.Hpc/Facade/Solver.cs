using System.Runtime.InteropServices;
using Microsoft.Extensions.ObjectPool;

namespace Semiclassical.Hpc;

/// <summary>
/// Turns prices, wealth and time into optimal holdings. Building one validates and precomputes; after that it is immutable,
/// and any number of threads may use it. Solves report faults as a status, and leave the holdings untouched.
/// </summary>
/// <remarks>Verified against closed forms, and against Chebyshev collocation on the cases in the test suite.</remarks>
public sealed partial class Solver
{
    private readonly DefaultObjectPool<Workspace> workspaces;
    private readonly BatchRunner batches;

    /// <summary>Builds the solver.</summary>
    /// <param name="model">The dynamics of the prices.</param>
    /// <param name="utility">The utility of wealth at the horizon.</param>
    /// <param name="horizon">The time T at which wealth is valued.</param>
    /// <param name="rate">The continuously compounded rate on cash.</param>
    /// <param name="options">The order, tolerance, method and provider.</param>
    /// <exception cref="InvalidProblemException">A value is unusable, or the options do not apply to this model.</exception>
    public Solver(MarketModel model, Utility utility, double horizon, double rate = 0, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(utility);
        (Model, Utility, Options) = (model, utility, options ?? new());
        Horizon = Require.NotNegative(horizon, "horizon");
        Rate = Require.Finite(rate, "rate");
        Frame = model.CreateFrame(new Investor(utility, rate), ProviderChoice.For(Options.Provider, model.Count));
        Engine = SelectEngine();
        workspaces = new(new Factory<Workspace>(CreateWorkspace));
        batches = new(this);
    }

    /// <summary>The width of the SIMD registers in use: 128, 256 or 512.</summary>
    public static int VectorBits => Simd.Bits;

    /// <summary>The dynamics of the prices.</summary>
    public MarketModel Model { get; }

    /// <summary>The utility of wealth at the horizon.</summary>
    public Utility Utility { get; }

    /// <summary>The time T at which wealth is valued.</summary>
    public double Horizon { get; }

    /// <summary>The continuously compounded rate on cash.</summary>
    public double Rate { get; }

    /// <summary>The options as requested.</summary>
    public SolverOptions Options { get; }

    /// <summary>The provider really used.</summary>
    public Provider Provider => Frame.Algebra.Provider;

    /// <summary>Bounds on the holdings of every solve and tick; null for none.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or cannot be met.</exception>
    public Limits? Limits
    {
        get;
        init
        {
            field = value;
            Allowed = value is null ? null : new(value, Model.AssetNames);
            TickProjections = Allowed is { } allowed ? new(new Factory<Projection>(() => new(allowed)), 8 * Environment.ProcessorCount) : null;
        }
    }

    internal AllowedSet? Allowed { get; private init; }

    /// <summary>Ticks run on any thread, so each borrows its scratch and warm start.</summary>
    internal DefaultObjectPool<Projection>? TickProjections { get; private init; }

    internal Frame Frame { get; }

    internal Engine Engine { get; }

    /// <summary>Makes the scratch for one thread. Successive solves through it start warm.</summary>
    public Workspace CreateWorkspace() => new(this);

    /// <summary>Solves from cold, and returns the full result.</summary>
    public Solution Solve(MarketState state) => Solve(state, default);

    /// <inheritdoc cref="Solve(MarketState)"/>
    public Solution Solve(MarketState state, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(state);
        Workspace workspace = RentCold();
        workspace.Solve(state.Time, state.Prices, state.Wealth, new double[Model.Count], cancellation);
        Solution solution = workspace.GetSolution();
        workspaces.Return(workspace);
        return solution;
    }

    /// <summary>Solves from cold into the caller's span, one entry an asset. After warm-up it allocates nothing.</summary>
    public SolveSummary Solve(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings) => Solve(time, prices, wealth, holdings, default);

    /// <inheritdoc cref="Solve(double, ReadOnlySpan{double}, double, Span{double})"/>
    public SolveSummary Solve(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation)
    {
        Workspace workspace = RentCold();
        SolveSummary summary = workspace.Solve(time, prices, wealth, holdings, cancellation);
        workspaces.Return(workspace);
        return summary;
    }

    /// <summary>Solves many states from cold, with results that do not depend on the thread count. After warm-up it allocates nothing.</summary>
    /// <param name="times">One time for each state.</param>
    /// <param name="prices">The states' prices, one state after another.</param>
    /// <param name="wealths">One wealth for each state.</param>
    /// <param name="holdings">Laid out as the prices. A state that fails leaves its part untouched.</param>
    /// <param name="summaries">One summary for each state.</param>
    /// <param name="threads">The most threads to use; 0 for one a core.</param>
    /// <exception cref="ArgumentException">The lengths disagree, or the thread count is negative.</exception>
    public unsafe void SolveBatch(
        ReadOnlySpan<double> times, ReadOnlySpan<double> prices, ReadOnlySpan<double> wealths, Span<double> holdings, Span<SolveSummary> summaries, int threads = 0)
    {
        int n = Model.Count, states = times.Length;
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        if (prices.Length != (long)states * n || holdings.Length != prices.Length || wealths.Length != states || summaries.Length != states)
        {
            throw Require.Invalid($"{states} times need {states} wealths and summaries, and {(long)states * n} prices and holdings");
        }

        fixed (double* pinnedTimes = times, pinnedPrices = prices, pinnedWealths = wealths, pinnedHoldings = holdings)
        fixed (byte* pinnedSummaries = &Unsafe.As<SolveSummary, byte>(ref MemoryMarshal.GetReference(summaries)))
        {
            batches.Run(new Batch(states, n, pinnedTimes, pinnedPrices, pinnedWealths, pinnedHoldings, pinnedSummaries), threads == 0 ? Environment.ProcessorCount : threads);
        }
    }

    /// <summary>Estimates the true value and holdings by simulation, on all cores, and judges the order-1 holdings by them.</summary>
    /// <exception cref="InvalidProblemException">The model is a general one.</exception>
    /// <exception cref="OperationCanceledException">The audit was cancelled.</exception>
    public AuditResult Audit(MarketState state, AuditOptions? options = null, CancellationToken cancellation = default) =>
        Auditor.Run(this, state ?? throw new ArgumentNullException(nameof(state)), options ?? new(), cancellation);

    internal double CertaintyEquivalent(double time, double wealth, double reducedValue) => Utility.CertaintyEquivalent(wealth * StateCheck.Growth(Rate, Horizon - time), reducedValue);

    internal Outcome? Fault(double time, ReadOnlySpan<double> prices, double wealth, int holdings) =>
        StateCheck.Fault(Model, Utility, Horizon, Rate, time, prices, wealth)
        ?? (holdings == Model.Count ? Allowed?.Fault(prices, wealth) : StateCheck.Invalid(StateCheck.WrongLength));

    /// <summary>e^(−rτ) / A(Ŵ), which turns C⁻¹e + ∇S into units held.</summary>
    internal double UnitsPerGradient(double time, double wealth)
    {
        double growth = StateCheck.Growth(Rate, Horizon - time);
        return Utility.RiskTolerance(wealth * growth) / growth;
    }

    private Workspace RentCold()
    {
        Workspace workspace = workspaces.Get();
        workspace.Reset();
        return workspace;
    }

    private Engine SelectEngine() => (Options.Method, Frame) switch
    {
        (SolveMethod.Auto or SolveMethod.ClosedForm, { IsLinear: true }) => new ExactEngine(Model, Frame, Options),
        (SolveMethod.ClosedForm, _) => throw Require.Invalid($"solver.method: this model has no closed form; use auto or sweep"),
        (not SolveMethod.Shooting, SeparableFrame separable) => new SweepEngine(separable, Options),
        _ => new GeneralEngine(Model, Frame, Options),
    };
}
