using System.Diagnostics.CodeAnalysis;
using System.Text;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>All that a problem file holds: a model, a utility, a horizon and one valid state. Problems are immutable.</summary>
public sealed class Problem
{
    /// <summary>Creates a problem whose horizon is a fixed time.</summary>
    /// <exception cref="InvalidProblemException">The horizon or rate is unusable, or the state does not suit the model and utility.</exception>
    public Problem(MarketModel model, Utility utility, double horizon, MarketState state, double rate = 0, SolverOptions? options = null)
        : this(model, utility, horizon, rollingHorizon: false, state, rate, options)
    {
    }

    /// <summary>Creates a problem whose horizon may roll: see <see cref="RollingHorizon"/>.</summary>
    /// <exception cref="InvalidProblemException">The horizon or rate is unusable, or the state does not suit the model and utility.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The flag has no default, so no call suits both constructors.")]
    public Problem(
        MarketModel model, Utility utility, double horizon, bool rollingHorizon, MarketState state, double rate = 0, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        Investment = new Investment(model, utility, horizon, rate, rollingHorizon);
        State = state;
        Options = options ?? new();
        state.FrozenIn(model);
        Outcome? holdingsFault = state.Holdings.IsEmpty ? null : MarketState.HoldingsFault(state.Holdings, model);
        if ((Investment.Fault(state.Time, state.Prices, state.Wealth) ?? holdingsFault) is { } fault)
        {
            throw fault.ToException(model);
        }
    }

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

    /// <summary>The time, prices and wealth.</summary>
    public MarketState State { get; }

    /// <summary>The solver's options.</summary>
    public SolverOptions Options { get; }

    /// <summary>Bounds on the holdings; null for none.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or cannot be met.</exception>
    public Limits? Limits
    {
        get;
        init
        {
            Check(value, Costs);
            field = value;
        }
    }

    /// <summary>What trading costs; null for nothing.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or the limits leave no room for their lots.</exception>
    public Costs? Costs
    {
        get;
        init
        {
            Check(Limits, value);
            field = value;
        }
    }

    /// <summary>Expected returns from outside the model. They steer trades, and a solve leaves them out.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, repeat a name, or lack a size that is needed.</exception>
    public IReadOnlyList<Forecast> Forecasts
    {
        get;
        init => field = Array.AsReadOnly([.. new Outlook(value, benchmark: null, Model).Forecasts]);
    } = [];

    /// <summary>The weights from which a trade measures risk and <see cref="Limits.Volatility"/>; null for cash.</summary>
    /// <exception cref="InvalidProblemException">They name an unknown asset, or one is not finite.</exception>
    public AssetValues? Benchmark
    {
        get;
        init => field = new Outlook([], value, Model).HasBenchmark ? value : null;
    }

    /// <summary>Values that are allowed but probably a slip, such as a cost of 5, which is 500%.</summary>
    public IReadOnlyList<string> Warnings => [.. ProblemDefinitions.Warnings(this)];

    internal Investment Investment { get; }

    /// <summary>Reads the text of a problem file.</summary>
    /// <exception cref="InvalidProblemException">It is not a valid problem; the message names the key or asset.</exception>
    public static Problem Parse(string json) => ProblemReader.Read(json ?? throw new ArgumentNullException(nameof(json)));

    /// <summary>Reads a problem file in UTF-8, or in the encoding that its byte-order mark gives.</summary>
    /// <exception cref="InvalidProblemException">It is not a valid problem; the message names the key or asset.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Problem Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Read(file);
    }

    /// <summary>Reads a problem file as <see cref="Load"/> does, from a stream that it leaves open.</summary>
    /// <exception cref="InvalidProblemException">It is not a valid problem; the message names the key or asset.</exception>
    public static Problem Read(Stream stream)
    {
        using var reader = new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), leaveOpen: true);
        ProblemReader.CheckSize(stream.CanSeek ? stream.Length - stream.Position : 0);
        var text = new StringBuilder();
        char[] buffer = new char[1 << 15];
        try
        {
            for (int read; (read = reader.Read(buffer)) > 0;)
            {
                ProblemReader.CheckSize(text.Append(buffer, 0, read).Length);
            }
        }
        catch (DecoderFallbackException cause)
        {
            throw new InvalidProblemException("the problem file is not UTF-8; save it as UTF-8", cause);
        }

        return Parse(text.ToString());
    }

    /// <summary>The text of a problem file that reads back exactly.</summary>
    /// <exception cref="InvalidProblemException">The model holds a user's own code.</exception>
    public string ToJson() => ProblemWriter.Write(this);

    /// <summary>
    /// A warning for each price of a later state that the model makes all but impossible, given <see cref="State"/>: after a split, say,
    /// or in pence for pounds. The prices are allowed at least a month to move.
    /// </summary>
    /// <exception cref="InvalidProblemException">The state has not one price for each asset.</exception>
    public IReadOnlyList<string> CheckPrices(MarketState fresh)
    {
        ArgumentNullException.ThrowIfNull(fresh);
        return fresh.Prices.Length == Model.Count
            ? new PriceSurprises(Investment, State).Describe(fresh.Time, fresh.Prices)
            : throw new InvalidProblemException("state.prices must have one entry for each asset");
    }

    /// <summary>Builds the solver, with the problem's limits and costs, and its own options unless others are given.</summary>
    public Solver CreateSolver(SolverOptions? options = null) => new(this, options ?? Options);

    private void Check(Limits? limits, Costs? costs)
    {
        var allowed = new AllowedSet(limits, Model);
        allowed.RequireRoomFor(new CostSchedule(costs, Model));
        if ((Outcome?)allowed.Fault(State.Prices, State.Wealth) is { } fault)
        {
            throw fault.ToException(Model);
        }
    }
}
