using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Reads the reasons for an optimiser's last trade off its program. It solves that again, and leaves it spent.</summary>
internal sealed class TradeExplainer<V>(Policy policy, TradeOptimiser<V> optimiser, Valuation state)
    where V : unmanaged, ILanes<V>
{
    private readonly ConvexProgram program = optimiser.Program;
    private readonly Row chosen = optimiser.Solution;
    private readonly int[] assets = [.. Enumerable.Range(0, optimiser.Program.Count)];

    private ProgramSolver Solved => optimiser.Solver.Last;

    private AllowedSet Allowed => policy.Allowed;

    /// <summary>What turns a gain in exposures into a share of wealth.</summary>
    private double PerWealth => state.Wealth > 0 ? state.Units / state.Wealth : double.NaN;

    public TradeReasons Explain(Row excessDrift)
    {
        optimiser.Search.Solve(optimiser.LimitedWealth(state));
        double[] active = ByAsset(i => chosen[i] - program.Centre[i]);
        double Return(Row pull) => PerWealth * assets.Sum(i => pull[i] * active[i]);
        (OrderedDictionary<string, double> byFactor, double specific) = FactorRisks.Of(policy, active, PerWealth, optimiser.Inputs.RiskScale);
        string[] broken = [.. BrokenLimits()];
        var explanation = new TradeExplanation
        {
            BandLow = ByAsset(i => state.Holding(i, Edge(i, -1))),
            BandHigh = ByAsset(i => state.Holding(i, Edge(i, 1))),
            HoldingTimes = ByAsset(HoldingTime),
            SpreadCosts = ByAsset(i => optimiser.Costs.Of(i, chosen[i]).Spread),
            ImpactCosts = ByAsset(i => optimiser.Costs.Of(i, chosen[i]).Impact),
            ModelReturn = Return(excessDrift),
            ForecastReturns = Named(policy.Outlook.Forecasts.Select((forecast, row) => (forecast.Name, Return(optimiser.Rule.Forecasts.Pulls[row])))),
            FactorRisks = byFactor,
            SpecificRisk = specific,
            LimitPrices = Named([.. PricesOfSums(), .. assets.Where(policy.Investment.Model.IsTraded).SelectMany(PricesOfAsset)]),

            // This rewrites the program, and so comes last.
            FreeHoldings = FreeHoldings(),
        };

        bool LacksVolume(int i) => optimiser.Inputs.HasVolumes && double.IsInfinity(optimiser.Inputs.Volumes[i]) && chosen[i] != program.Anchor[i];
        return new(explanation, broken, [.. assets.Where(LacksVolume).Select(i => policy.Investment.Model.AssetNames[i])]);
    }

    private static OrderedDictionary<string, double> Named(IEnumerable<(string Name, double Value)> values) =>
        new(values.Select(entry => KeyValuePair.Create(entry.Name, entry.Value)));

    private double[] ByAsset(Func<int, double> value) => Array.ConvertAll(assets, i => policy.Investment.Model.IsTraded(i) ? value(i) + 0.0 : 0);

    // The spread is paid over it. Without one, it is the impact's.
    private double HoldingTime(int i)
    {
        if (program.AnchorSlope[i] > 0)
        {
            return optimiser.Costs.Spread[i] / program.AnchorSlope[i];
        }

        return program.AnchorPower[i] > 0 ? optimiser.Rule.Times.Times[i] : policy.Costs.Interval;
    }

    // The force on an asset at zero, from its pull, the other assets and the sums that bind.
    private double Force(int i)
    {
        double ofOthers = Solved.Risk[i] - (Variance(i) * Solved.X[i]);
        double ofRows = Enumerable.Range(1, program.RowCount - 1).Sum(row => Solved.Multipliers[row] * program.Coefficients[row, i]);
        return (Solved.Share * program.Pull[i]) - ofOthers - ofRows;
    }

    private double Variance(int i) => program.Roots[i] * program.Roots[i];

    private double Width(int i) => (Solved.Share * program.AnchorSlope[i]) + (Solved.DistanceMultiplier * program.DistanceWeights[i]);

    // What the gross limit and borrowing charge for each unit long (1) or short (−1).
    private double HoldingCharge(int i, int side)
    {
        double ofGross = Solved.Multipliers[ConvexProgram.AbsoluteRow] * program.Coefficients[ConvexProgram.AbsoluteRow, i];
        return side > 0 ? ofGross : ofGross + (Solved.Share * program.ShortSlope[i]);
    }

    // The upper (1) or lower (−1) end of the exposures at which an asset is left alone, with the others where the trade leaves them.
    private double Edge(int i, int side)
    {
        double force = Force(i) + (side * Width(i));
        double net = Math.Max(force - HoldingCharge(i, 1), 0) + Math.Min(force + HoldingCharge(i, -1), 0);
        return Math.Clamp(net / Variance(i), optimiser.Limits.InnerLower[i], optimiser.Limits.InnerUpper[i]);
    }

    // What the objective would gain for each unit that an exposure moved up (1) or down (−1), if it could.
    private double Gain(int i, int way)
    {
        double x = Solved.X[i];
        double move = x - program.Anchor[i];
        int side = x == 0 ? way : Math.Sign(x);
        int away = move == 0 ? way : Math.Sign(move);
        double ofMoving = Width(i) + (1.5 * Solved.Share * program.AnchorPower[i] * Math.Sqrt(Math.Abs(move)));
        double force = Force(i) - (Variance(i) * x) - (side * HoldingCharge(i, side)) - (away * ofMoving);
        return Math.Max(way * force, 0);
    }

    // Limits that collide have no finite price, and their penalties distort the others'.
    private double Price(double multiplier) => optimiser.Search.Collided ? double.NaN : Math.Abs(multiplier) / Solved.Share * PerWealth;

    private IEnumerable<(string Name, double Price)> PricesOfSums()
    {
        if (Solved.Share < program.Share)
        {
            double variancePerVolatility = program.MostVariance / Allowed.Volatility;
            yield return ("volatility", Price((1 - (Solved.Share / program.Share)) * variancePerVolatility));
        }

        foreach ((int index, LimitRow row) in Allowed.Rows.Index().Where(row => Solved.Multipliers[row.Index] != 0))
        {
            yield return (row.Name(Solved.Multipliers[index]), Price(Solved.Multipliers[index]));
        }

        if (Solved.DistanceMultiplier > 0 || optimiser.Limits.SharedOutTurnover)
        {
            yield return ("turnover", Price(Solved.DistanceMultiplier));
        }
    }

    private IEnumerable<(string Name, double Price)> PricesOfAsset(int i)
    {
        double x = Solved.X[i];
        double weightScale = optimiser.Weights.WeightScale[i];
        int side = x == optimiser.Limits.InnerUpper[i] ? 1 : x == optimiser.Limits.InnerLower[i] ? -1 : 0;
        if (side != 0)
        {
            yield return (Allowed.BoundName(i, side * Math.Sign(weightScale)), Price(Gain(i, side) / weightScale));
        }

        double cap = optimiser.Caps.Any ? optimiser.Caps.Moves[i] : 0;
        int way = x > program.Anchor[i] ? 1 : -1;
        if (cap > 0 && x == program.Anchor[i] + (way * cap))
        {
            yield return (Allowed.ParticipationName(i), Price(Gain(i, way) * cap / Allowed.Participation[i]));
        }
    }

    private IEnumerable<string> BrokenLimits()
    {
        if (!optimiser.Limits.IsCapped)
        {
            yield break;
        }

        var arena = new Arena();
        Row risk = arena.Row(program.Count);
        program.WriteRisk(chosen, risk);
        double left = optimiser.Search.WealthLeft(chosen);
        BindingLimits kinds = optimiser.Limits.Broken(chosen, risk, left, TradeLimits<V>.Rounding, excusesCaps: false);
        GC.KeepAlive(arena);
        if (kinds.HasFlag(BindingLimits.Volatility))
        {
            yield return "volatility";
        }

        foreach ((int index, LimitRow row) in Allowed.Rows.Index())
        {
            if (optimiser.Limits.SideBroken(index, chosen, left, TradeLimits<V>.Rounding) is not 0 and var side)
            {
                yield return row.Name(side);
            }
        }

        foreach (int i in assets)
        {
            if (optimiser.Limits.SideBroken(i, chosen[i], left) is not 0 and var side)
            {
                yield return Allowed.BoundName(i, side * Math.Sign(optimiser.Weights.WeightScale[i]));
            }
        }
    }

    // Every pull counts in full, and only the limits on weights and the borrowing fees stay.
    private double[] FreeHoldings()
    {
        optimiser.Weights.Write(state, optimiser.Inputs.RiskScale);
        Allowed.WriteRowBounds(program);
        program.MostDistance = double.PositiveInfinity;
        program.AnchorSlope.Clear();
        program.AnchorPower.Clear();
        program.HasPower = false;
        optimiser.Rule.OwnPull.CopyTo(program.Pull);
        for (int forecast = 0; forecast < optimiser.Rule.Forecasts.Count; forecast++)
        {
            Rows<V>.AddScaled(program.Pull, 1, optimiser.Rule.Forecasts.Pulls[forecast], program.Pull);
        }

        bool isSolved = optimiser.Solver.Solve() == ProgramStatus.Solved;
        return ByAsset(i => isSolved ? state.Holding(i, Solved.X[i]) : double.NaN);
    }
}
