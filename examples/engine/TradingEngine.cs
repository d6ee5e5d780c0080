using System.Threading.Channels;
using Semiclassical.Hpc;

namespace EngineExample;

/// <summary>
/// Trades on every quote, and never waits for a solve, which runs on another thread. A quote that is too far from the last solve
/// leaves a decision owed. That is made at the latest prices as soon as the next solve ends, whether or not another quote comes.
/// </summary>
internal sealed class TradingEngine
{
    private const double DaysInYear = 252;

    private readonly LivePolicy policy;
    private readonly PriceFeed feed;
    private readonly Func<MarketState, MarketModel> fit;
    private readonly double[] held;
    private readonly double[] target;
    private double time;
    private double refittedAt;
    private Task<SolveSummary>? solving;

    /// <param name="problem">To run for longer than its horizon, that must roll.</param>
    /// <param name="fit">Fits the model anew. It is called on the solving thread, once a day.</param>
    public TradingEngine(Problem problem, Func<MarketState, MarketModel> fit)
    {
        MarketState start = problem.State;
        this.fit = fit;
        time = refittedAt = start.Time;
        Wealth = start.Wealth;
        target = new double[problem.Model.Count];
        held = start.Holdings.IsEmpty ? new double[target.Length] : start.Holdings.ToArray();
        policy = new LivePolicy(problem.CreateSolver());
        if (policy.Refresh(time, start.Prices, Wealth, target).Reason is { } reason)
        {
            throw new InvalidOperationException(reason);
        }

        feed = policy.CreateFeed();
    }

    public IReadOnlyList<double> Held => held;

    public double Wealth { get; private set; }

    /// <summary>Whether the latest prices still wait for their decision.</summary>
    public bool OwesDecision { get; private set; }

    public int Failures { get; private set; }

    private bool NeedsRefit => Math.Floor(time * DaysInYear) > Math.Floor(refittedAt * DaysInYear);

    /// <summary>The market data thread. It returns when the quotes have ended and no solve is under way.</summary>
    public async Task RunAsync(ChannelReader<Quote> quotes)
    {
        while (!quotes.Completion.IsCompleted || solving is not null)
        {
            if (solving is { IsCompleted: true })
            {
                OnSolved(await solving);
            }
            else if (quotes.TryRead(out Quote quote))
            {
                OnQuote(quote);
            }
            else
            {
                await NextEvent(quotes);
            }
        }
    }

    // A quote or the end of a solve, whichever comes first.
    private Task NextEvent(ChannelReader<Quote> quotes)
    {
        if (solving is null)
        {
            return quotes.WaitToReadAsync().AsTask();
        }

        return quotes.Completion.IsCompleted ? solving : Task.WhenAny(quotes.WaitToReadAsync().AsTask(), solving);
    }

    private void OnQuote(Quote quote)
    {
        double wealth = Wealth + (held[quote.Asset] * (quote.Price - feed.Prices[quote.Asset]));
        TradeSummary trade = feed.Trade(quote.Time, quote.Asset, quote.Price, wealth, held, target);

        // The feed drops a price that is unusable.
        if (feed.Prices[quote.Asset] == quote.Price)
        {
            time = quote.Time;
            Wealth = wealth;
        }

        Act(trade);
        if (NeedsRefit)
        {
            StartSolve();
        }
    }

    // After a failure the last good solution stays in use, and the next quote that is refused tries again.
    private void OnSolved(SolveSummary summary)
    {
        solving = null;
        if (summary.Status != SolveStatus.Converged)
        {
            Report(summary.Reason);
        }
        else if (OwesDecision)
        {
            Act(policy.Trade(time, feed.Prices, Wealth, held, target));
        }
    }

    private void Act(TradeSummary trade)
    {
        switch (trade.Status)
        {
            case TickStatus.Accepted:
                // A real engine sends target - held here. These orders fill at once.
                target.CopyTo(held, 0);
                Wealth -= trade.Cost;
                OwesDecision = false;
                break;
            case TickStatus.TooFar:
                OwesDecision = true;
                StartSolve();
                break;
            default:
                Report(trade.Reason);
                break;
        }
    }

    // One solve at a time, always at the latest prices.
    private void StartSolve()
    {
        if (solving is not null)
        {
            return;
        }

        var state = new MarketState(time, feed.Prices, Wealth);
        bool refits = NeedsRefit;
        refittedAt = refits ? time : refittedAt;
        solving = Task.Run(() => Solve(state, refits));
    }

    private SolveSummary Solve(MarketState state, bool refits)
    {
        double[] holdings = new double[state.Prices.Length];
        return refits
            ? policy.Swap(policy.Solver.WithModel(fit(state)), state.Time, state.Prices, state.Wealth, holdings)
            : policy.Refresh(state.Time, state.Prices, state.Wealth, holdings);
    }

    private void Report(string? reason)
    {
        Failures++;
        Console.Error.WriteLine(reason);
    }
}
