using System.Diagnostics.CodeAnalysis;
using Semiclassical.Hpc.Audits;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Turns prices, wealth and time into optimal holdings. Building one validates and precomputes; after that it is immutable,
/// and any number of threads may use it. Solves report faults as a status, and leave the holdings untouched.
/// </summary>
/// <remarks>Verified against closed forms, and against Chebyshev collocation on the cases in the test suite.</remarks>
public sealed partial class Solver
{
    private readonly Pool<PolicySolver> solvers;
    private readonly Pool<Trader> traders;
    private readonly BatchRunner batches;
    private readonly Limits? limits;
    private readonly Costs? costs;

    /// <summary>Builds a solver whose horizon is a fixed time.</summary>
    /// <param name="model">The dynamics of the prices.</param>
    /// <param name="utility">The utility of wealth at the horizon.</param>
    /// <param name="horizon">The time T at which wealth is valued.</param>
    /// <param name="rate">The continuously compounded rate on cash.</param>
    /// <param name="options">The order, tolerance, method and provider.</param>
    /// <exception cref="InvalidProblemException">A value is unusable, or the options do not apply to this model.</exception>
    public Solver(MarketModel model, Utility utility, double horizon, double rate = 0, SolverOptions? options = null)
        : this(model, utility, horizon, rollingHorizon: false, rate, options)
    {
    }

    /// <summary>Builds a solver whose horizon may roll: see <see cref="RollingHorizon"/>.</summary>
    /// <exception cref="InvalidProblemException">A value is unusable, or the options do not apply to this model.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The flag has no default, so no call suits both constructors.")]
    public Solver(MarketModel model, Utility utility, double horizon, bool rollingHorizon, double rate = 0, SolverOptions? options = null)
        : this(new Policy(new ValueFunction(new Investment(model, utility, horizon, rate, rollingHorizon), options ?? new())), null, null)
    {
    }

    internal Solver(Problem problem, SolverOptions options)
        : this(Policy.For(problem, new ValueFunction(problem.Investment, options), problem.Costs), problem.Limits, problem.Costs)
    {
    }

    private Solver(Policy policy, Limits? limits, Costs? costs)
    {
        Policy = policy;
        this.limits = limits;
        this.costs = costs;
        solvers = new(() => new PolicySolver(Policy));
        traders = new(() => new Trader(new PolicySolver(Policy)));
        batches = new(() => BatchWorker.For(Policy), BatchWorker.ChunkSize(Model.Count));
    }

    /// <summary>The width of the SIMD registers in use: 128, 256 or 512.</summary>
    public static int VectorBits => Simd.Bits;

    /// <summary>The dynamics of the prices.</summary>
    public MarketModel Model => Investment.Model;

    /// <summary>The utility of wealth at the horizon.</summary>
    public Utility Utility => Investment.Utility;

    /// <summary>The time T at which wealth is valued; or, with <see cref="RollingHorizon"/>, how far ahead that is.</summary>
    public double Horizon => Investment.Horizon;

    /// <summary>Whether wealth is always valued <see cref="Horizon"/> years ahead, whatever the time. The time then changes no result.</summary>
    public bool RollingHorizon => Investment.IsRolling;

    /// <summary>The continuously compounded rate on cash.</summary>
    public double Rate => Investment.Rate;

    /// <summary>The options as requested.</summary>
    public SolverOptions Options => Policy.Value.Options;

    /// <summary>The provider really used.</summary>
    public Provider Provider => Policy.Value.Frame.Algebra.Provider;

    /// <summary>Bounds on the holdings of every solve, tick and trade; null for none.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or cannot be met together.</exception>
    public Limits? Limits
    {
        get => limits;
        init
        {
            limits = value;
            Policy = new Policy(Policy.Value, limits, costs, outlook: Policy.Outlook);
        }
    }

    /// <summary>What trades pay; null for nothing. Solves and ticks take no account of it.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or the limits leave no room for their lots.</exception>
    public Costs? Costs
    {
        get => costs;
        init
        {
            costs = value;
            Policy = new Policy(Policy.Value, limits, costs, outlook: Policy.Outlook);
        }
    }

    /// <inheritdoc cref="Problem.Forecasts"/>
    public IReadOnlyList<Forecast> Forecasts
    {
        get => Policy.Outlook.Forecasts;
        init => Policy = new Policy(Policy.Value, limits, costs, outlook: new(value, Benchmark, Model));
    }

    /// <inheritdoc cref="Problem.Benchmark"/>
    public AssetValues? Benchmark
    {
        get => Policy.Outlook.BenchmarkWeights;
        init => Policy = new Policy(Policy.Value, limits, costs, outlook: new(Forecasts, value, Model));
    }

    internal Policy Policy { get; private init; }

    private Investment Investment => Policy.Investment;

    /// <summary>Builds a solver for a refitted model, with all else as it is here. Give it to <see cref="LivePolicy.Swap"/>.</summary>
    /// <exception cref="InvalidProblemException">The options, limits or costs do not apply to that model.</exception>
    public Solver WithModel(MarketModel model)
    {
        var value = new ValueFunction(new Investment(model, Utility, Horizon, Rate, RollingHorizon), Options);
        return new(new Policy(value, limits, costs, outlook: new(Forecasts, Benchmark, model), frozen: Policy.FrozenNames), limits, costs);
    }

    /// <summary>Makes the scratch for one thread. Successive solves through it start warm.</summary>
    public Workspace CreateWorkspace() => new(Policy);

    /// <summary>Solves from cold, and returns the full result.</summary>
    public Solution Solve(MarketState state) => Solve(state, default);

    /// <inheritdoc cref="Solve(MarketState)"/>
    public Solution Solve(MarketState state, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(state);
        using Pool<PolicySolver>.Slot cold = RentCold();
        cold.Value.Solve(state.Time, state.Prices, state.Wealth, new double[Model.Count], cancellation);
        return new Solution(cold.Value);
    }

    /// <summary>Solves from cold into the caller's span, one entry an asset. After warm-up it allocates nothing.</summary>
    public SolveSummary Solve(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings) =>
        Solve(time, prices, wealth, holdings, default);

    /// <inheritdoc cref="Solve(double, ReadOnlySpan{double}, double, Span{double})"/>
    public SolveSummary Solve(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation)
    {
        using Pool<PolicySolver>.Slot cold = RentCold();
        return cold.Value.Solve(time, prices, wealth, holdings, cancellation);
    }

    /// <summary>
    /// Solves from cold, and decides what to trade from the state's holdings, under the costs and limits.
    /// The rule is an approximation. With no costs or limits it gives the holdings of <see cref="Solve(MarketState)"/>.
    /// </summary>
    /// <remarks>
    /// The hedge's share is chosen once: at the problem's state for a solver from <see cref="Problem.CreateSolver"/>,
    /// and otherwise at the first state that is traded from or refreshed at.
    /// </remarks>
    /// <exception cref="InvalidProblemException">The state freezes an asset that the model does not have.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The optional parameter is released.")]
    public TradeResult Trade(MarketState state, CancellationToken cancellation = default) => Trade(state, inputs: default, cancellation);

    /// <summary>Trades likewise, with other forecasts, volumes or frozen assets than the solver's and the state's.</summary>
    /// <exception cref="InvalidProblemException">The state freezes an asset that the model does not have.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The inputs have no default, so no call suits both.")]
    public TradeResult Trade(MarketState state, TradeInputs inputs, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(state);
        using Pool<Trader>.Slot trader = traders.Rent();
        return trader.Value.Trade(state, inputs, cancellation);
    }

    /// <summary>Solves many states from cold, with results that do not depend on the thread count. After warm-up it allocates nothing.</summary>
    /// <param name="times">One time for each state.</param>
    /// <param name="prices">The states' prices, one state after another.</param>
    /// <param name="wealths">One wealth for each state.</param>
    /// <param name="holdings">Laid out as the prices. A state that fails leaves its part untouched.</param>
    /// <param name="summaries">One summary for each state.</param>
    /// <param name="threads">The most threads to use; 0 for one a core.</param>
    /// <exception cref="ArgumentException">The lengths disagree, or the thread count is negative.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The optional parameter is released.")]
    public void SolveBatch(
        ReadOnlySpan<double> times, ReadOnlySpan<double> prices, ReadOnlySpan<double> wealths, Span<double> holdings, Span<SolveSummary> summaries,
        int threads = 0) =>
        SolveBatch(times, prices, wealths, holdings, summaries, threads, default);

    /// <summary>
    /// A batch that can be cancelled, or given a deadline by <see cref="CancellationTokenSource.CancelAfter(TimeSpan)"/>.
    /// The states that it finished keep their results, and the rest are <see cref="SolveStatus.Cancelled"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths disagree, or the thread count is negative.</exception>
    public void SolveBatch(
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> wealths,
        Span<double> holdings,
        Span<SolveSummary> summaries,
        int threads,
        CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        int states = times.Length;
        long entries = (long)states * Model.Count;
        if (prices.Length != entries || holdings.Length != entries || wealths.Length != states || summaries.Length != states)
        {
            throw Require.Invalid($"{states} times need {states} wealths and summaries, and {entries} prices and holdings");
        }

        Batch.Run(batches, times, prices, wealths, holdings, summaries, threads == 0 ? Environment.ProcessorCount : threads, cancellation);
    }

    /// <summary>Estimates the true value and holdings by simulation, on all cores, and judges the order-1 holdings by them.</summary>
    /// <exception cref="InvalidProblemException">The model is a general one.</exception>
    /// <exception cref="OperationCanceledException">The audit was cancelled.</exception>
    public AuditResult Audit(MarketState state, AuditOptions? options = null, CancellationToken cancellation = default) =>
        Auditor.Run(Policy.Value, state ?? throw new ArgumentNullException(nameof(state)), options ?? new(), cancellation);

    private Pool<PolicySolver>.Slot RentCold()
    {
        Pool<PolicySolver>.Slot slot = solvers.Rent();
        slot.Value.Reset();
        return slot;
    }
}
