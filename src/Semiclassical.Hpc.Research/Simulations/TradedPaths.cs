namespace Semiclassical.Hpc.Research;

/// <summary>
/// A group of paths drawn from the model by Euler steps in ξ, on which every policy trades and pays the problem's costs.
/// With z a policy's exposure, its gain Z = ∫ z·(θ ds + dM) − (k/2) zᵀC z ds, less its costs per unit of risk tolerance,
/// fixes final wealth for every utility, and cannot cross the utility's floor. With a benchmark, z is measured from it.
/// </summary>
internal sealed class TradedPaths
{
    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly Frame frame;
    private readonly MarketState start;
    private readonly double step;
    private readonly Trader trader;
    private readonly Projector projector;
    private readonly Matrix prices;
    private readonly Matrix[] holdings;
    private readonly LocalDrift drift;
    private readonly ForecastPaths forecasts;
    private readonly PriceShocks shocks;
    private readonly Row sharpe;
    private readonly Row shock;
    private readonly Row exposures;
    private readonly Row risk;
    private readonly Row chosen;
    private NormalStream stream;

    public TradedPaths(Policy policy, MarketState start, int paths, double step, NormalStream stream)
    {
        this.policy = policy;
        this.start = start;
        this.step = step;
        this.stream = stream;
        frame = policy.Value.Frame;
        trader = new(new PolicySolver(policy));
        projector = Projector.For(policy);
        prices = Repeated(start.Prices, paths);
        holdings = [.. Policies.Select(_ => Repeated(start.Holdings, paths))];
        drift = new(policy.Value);
        frame.Locate(start.Prices, Expander.Point);
        forecasts = new(arena, policy, Valuation.At(Expander, start.Time, start.Wealth), paths, step);
        shocks = new(arena, frame, step);
        sharpe = arena.Row(frame.Count);
        shock = arena.Row(frame.Count);
        exposures = arena.Row(frame.Count);
        risk = arena.Row(frame.Count);
        chosen = arena.Row(frame.Count);
        Gains = [.. Policies.Select(_ => new double[paths])];
        CostsPaid = new double[Policies.Count];
    }

    public static IReadOnlyList<SimulatedPolicy> Policies { get; } = Enum.GetValues<SimulatedPolicy>();

    /// <summary>Z, by policy and path.</summary>
    public double[][] Gains { get; }

    /// <summary>The money that each policy paid to trade and to borrow, over all paths.</summary>
    public double[] CostsPaid { get; }

    /// <summary>States with no solution, at which the trading policy kept its holdings and the others were myopic.</summary>
    public int FailedSolves { get; private set; }

    /// <summary>Moves of a price out of its domain, which were not made.</summary>
    public int EdgeMoves { get; private set; }

    private Expander Expander => trader.Solver.Expander;

    /// <summary>Takes every path one step on. The policies trade first if it is a time for decisions.</summary>
    public void Advance(double time, bool decides, CancellationToken cancellation)
    {
        for (int path = 0; path < prices.Rows; path++)
        {
            frame.Locate(prices[path], Expander.Point);
            bool solved = decides && Solve(time, path, cancellation);
            shocks.Draw(ref stream, shock);
            drift.Write(Expander.Point, sharpe);
            forecasts.AddTo(path, Expander.Point, sharpe);
            foreach (SimulatedPolicy kind in Policies)
            {
                Valuation state = Valuation.At(Expander, time, Wealth(kind, path, time));
                Row held = holdings[(int)kind][path];
                held.CopyTo(chosen);
                if (decides)
                {
                    Decide(kind, path, state, solved);
                }

                double paid = Costs(held, state);
                chosen.CopyTo(held);
                CostsPaid[(int)kind] += paid;
                Gains[(int)kind][path] += Gain(state) - (paid > 0 ? paid / state.Units : 0);
            }

            MovePrices(prices[path]);
            forecasts.Advance(path, ref stream);
        }
    }

    private Matrix Repeated(ReadOnlySpan<double> row, int times)
    {
        Matrix rows = arena.Matrix(times, frame.Count);
        row.CopyTo(rows[0]);
        rows.RepeatFirstRow();
        return rows;
    }

    private double Wealth(SimulatedPolicy kind, int path, double time) =>
        policy.Investment.CertaintyEquivalent(start.Time, start.Wealth, Gains[(int)kind][path]) / policy.Investment.Growth(time);

    // One solve serves every policy, since wealth plays no part in the value's gradient.
    private bool Solve(double time, int path, CancellationToken cancellation)
    {
        double wealth = Wealth(SimulatedPolicy.Trading, path, time);
        bool usable = policy.Fault(time, prices[path], wealth, frame.Count) is null;
        Expander.ForgetPrices();
        if (trader.Solve(time, prices[path], usable ? wealth : start.Wealth, chosen, cancellation).Status == SolveStatus.Converged)
        {
            return usable;
        }

        cancellation.ThrowIfCancellationRequested();
        Expander.Expansion.Clear();
        FailedSolves++;
        return false;
    }

    // Overwrites the chosen holdings, which start as those held. An account with no wealth has no weights, and so holds nothing.
    private void Decide(SimulatedPolicy kind, int path, in Valuation state, bool solved)
    {
        if (policy.Allowed.IsLimited && !(state.Wealth > 0))
        {
            chosen.Clear();
        }
        else if (kind != SimulatedPolicy.Trading)
        {
            FollowWithoutCosts(kind, state);
        }
        else if (solved && trader.Trade(chosen, chosen, new() { Forecasts = forecasts.Of(path) }) is { Status: TickStatus.InvalidInput } refused)
        {
            throw refused.Failure.ToException(policy.Investment.Model);
        }
    }

    private void FollowWithoutCosts(SimulatedPolicy kind, in Valuation state)
    {
        Expansion terms = Expander.Expansion;
        for (int i = 0; i < frame.Count; i++)
        {
            exposures[i] = kind switch { SimulatedPolicy.Myopic => 0, SimulatedPolicy.Order0 => terms.Momentum[i], _ => terms.Gradient(i) };
        }

        Expander.Evaluator.ToHedge(exposures);
        Rows<Lanes128>.AddScaled(state.Point.Myopic, frame.Investor.Kappa, exposures, exposures);
        bool allowed = !policy.Allowed.IsLimited || projector.Project(state, exposures) == ProgramStatus.Solved;
        for (int i = 0; i < frame.Count; i++)
        {
            chosen[i] = allowed ? state.Holding(i, exposures[i]) : 0;
        }
    }

    // Of moving to the chosen holdings, and of borrowing for them over the step.
    private double Costs(Row held, in Valuation state)
    {
        double paid = 0;
        for (int i = 0; i < frame.Count && policy.Costs.IsGiven; i++)
        {
            double price = state.Point.Prices[i];
            double traded = Math.Abs(chosen[i] - held[i]);
            paid += policy.Costs.OfOneUnit(i, price) * traded;
            paid += policy.Costs.ImpactOf(i, traded, price, frame.Volatilities[i] / state.Point.InverseScale[i]);
            paid += policy.Costs.Borrow[i] * Math.Abs(price) * Math.Max(-chosen[i], 0) * step;
        }

        return paid;
    }

    private double Gain(in Valuation state)
    {
        for (int i = 0; i < frame.Count; i++)
        {
            double ofBenchmark = policy.Outlook.Benchmark[i] == 0 ? 0 : policy.Outlook.Benchmark[i] * state.Wealth / state.Point.Prices[i];
            exposures[i] = chosen[i] == ofBenchmark ? 0 : (chosen[i] - ofBenchmark) / state.Holding(i, 1);
        }

        frame.Correlate(exposures, risk);
        double gain = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            gain += exposures[i] * ((step * (sharpe[i] - (frame.Investor.K / 2 * risk[i]))) + shock[i]);
        }

        return gain;
    }

    private void MovePrices(Row current)
    {
        Point point = Expander.Point;
        for (int i = 0; i < frame.Count; i++)
        {
            double next = frame.Price(i, point.Position[i] + (step * (sharpe[i] + frame.Financing(point, i))) + shock[i]);
            if (policy.Investment.Admits(i, next))
            {
                current[i] = next;
            }
            else
            {
                EdgeMoves++;
            }
        }
    }
}
