using System.Diagnostics.CodeAnalysis;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>
/// Ticks and trades for market data that arrives one price at a time, in O(n) an update where a tick takes O(n²). A feed starts at
/// the prices of its policy's last solve, keeps each usable price that it is given, and follows later refreshes and swaps.
/// It belongs to one thread, takes no lock and allocates nothing. Limits, trades and general models cost what they do in a tick.
/// </summary>
public sealed class PriceFeed
{
    /// <summary>The sums are rebuilt after this many updates, or fewer large ones, so that rounding cannot pile up.</summary>
    private const double MostWear = 4096;

    private readonly Arena arena = new();
    private readonly LivePolicy owner;
    private readonly TickRows rows;

    // NaN for an asset whose price is not known yet.
    private readonly double[] prices;
    private bool hasStarted;

    // The solve that the rows were located for.
    private Linearisation? source;
    private long sourceVersion;
    private double wear;

    internal PriceFeed(LivePolicy owner)
    {
        int n = owner.Solver.Model.Count;
        this.owner = owner;
        rows = new TickRows(arena.Matrix(TickRows.Count, n));
        prices = new double[n];
        Array.Fill(prices, double.NaN);
        Start();
    }

    /// <summary>The prices that the feed holds. One is NaN until the feed has been given it or has seen a solve.</summary>
    public ReadOnlySpan<double> Prices => prices;

    /// <summary>Takes a new price for one asset, and returns what <see cref="LivePolicy.Tick"/> would at all the feed's prices.</summary>
    /// <param name="time">The time, on the clock that the horizon is given on.</param>
    /// <param name="asset">The asset's index in the model.</param>
    /// <param name="price">Its price. It is kept whatever the status, unless it is itself unusable.</param>
    /// <param name="wealth">The value of cash and holdings together.</param>
    /// <param name="holdings">The units to hold of every asset, written only if the update is accepted.</param>
    public TickStatus Update(double time, int asset, double price, double wealth, Span<double> holdings)
    {
        var request = new TickRequest(time, wealth, holdings);
        return Answer(ref request, asset, price);
    }

    /// <summary>Takes a new price as <see cref="Update"/> does, and returns what <c>LivePolicy.Trade</c> would.</summary>
    /// <param name="time">The time, on the clock that the horizon is given on.</param>
    /// <param name="asset">The asset's index in the model.</param>
    /// <param name="price">Its price.</param>
    /// <param name="wealth">The value of cash and holdings together.</param>
    /// <param name="held">The units held now. It may be the same span as the holdings.</param>
    /// <param name="holdings">The units to move to, written only if the trade is accepted.</param>
    /// <param name="riskScale">A factor on the model's covariance.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The optional parameter is released.")]
    public TradeSummary Trade(
        double time, int asset, double price, double wealth, ReadOnlySpan<double> held, Span<double> holdings, double riskScale = 1) =>
        Trade(time, asset, price, wealth, held, holdings, new TradeInputs { RiskScale = riskScale });

    /// <summary>Trades likewise, with today's forecasts, volumes and frozen assets.</summary>
    public TradeSummary Trade(double time, int asset, double price, double wealth, ReadOnlySpan<double> held, Span<double> holdings, TradeInputs inputs)
    {
        var request = new TickRequest(time, wealth, holdings, held, inputs);
        TickStatus status = Answer(ref request, asset, price);
        return request.Summary(status);
    }

    [MethodImpl(NoInlining)]
    private static TickStatus Refuse(ref TickRequest request, Policy policy, int asset, double price)
    {
        bool isAsset = asset >= 0 && asset < policy.Investment.Model.Count;
        Outcome fault = isAsset ? policy.Investment.Refuse(asset, price) : Outcome.Invalid("asset must be the index of one of the model's assets");
        return request.Refuse(policy, fault);
    }

    [MethodImpl(AggressiveOptimization)]
    private TickStatus Answer(ref TickRequest request, int asset, double price)
    {
        Linearisation? solution = owner.Publication.Current;
        Policy policy = solution?.Policy ?? owner.Solver.Policy;
        if (asset < 0 || asset >= prices.Length || !policy.Investment.Admits(asset, price))
        {
            return Refuse(ref request, policy, asset, price);
        }

        prices[asset] = price;
        if (!hasStarted && !Start())
        {
            return TickStatus.NoSolution;
        }

        if (solution is AdditiveLinearisation additive && Add(additive, ref request, asset) is { } status)
        {
            GC.KeepAlive(additive);
            GC.KeepAlive(arena);
            return status;
        }

        // A whole tick deals with all that is rare: a fault, no solution, or a solution that changed meanwhile.
        source = null;
        return owner.Publication.Answer(ref request, prices);
    }

    // Null where a whole tick is needed.
    [MethodImpl(AggressiveInlining)]
    private TickStatus? Add(AdditiveLinearisation solution, ref TickRequest request, int asset)
    {
        Policy policy = solution.Policy;
        if (!policy.Accepts(request.Time, prices, request.Wealth, request.Holdings.Length))
        {
            return null;
        }

        long version = solution.Version;
        bool isLocated = solution == source && version == sourceVersion;
        wear += isLocated ? 1 + solution.Relocate(asset, prices[asset], rows) : double.PositiveInfinity;
        if (!(wear <= MostWear))
        {
            // A swap may have brought a model that does not admit the prices held.
            if (policy.Investment.FirstRefused(prices) >= 0)
            {
                return null;
            }

            solution.Locate(prices, rows);
            source = solution;
            sourceVersion = version;
            wear = 0;
        }

        return solution.Answer(ref request, rows, version);
    }

    // Takes the last solve's prices for the assets that have none. False if there is no solve.
    private bool Start()
    {
        Row solved = rows.Result;
        for (int attempt = 0; attempt < Publication.MostAttempts && !hasStarted; attempt++)
        {
            if (owner.Publication.Current is not { } solution)
            {
                return false;
            }

            hasStarted = solution.TryReadPrices(solved);
        }

        for (int i = 0; i < prices.Length && hasStarted; i++)
        {
            prices[i] = double.IsNaN(prices[i]) ? solved[i] : prices[i];
        }

        GC.KeepAlive(arena);
        return hasStarted;
    }
}
