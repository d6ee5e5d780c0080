using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>
/// One-period optimisation on a random walk with factors: the forecasts count in full, and each trade's cost is spread over one
/// assumed holding period. Its forecasts, risk model, risk scale, default limits and costs are the recommended account's.
/// </summary>
internal sealed class OnePeriodStrategy(double holdingDays, Backtest run) : RecommendedStrategy(run.Venue, run.Options, new Journal(run.Market))
{
    private (FittedBook Book, Arena Arena, ConvexProgram Program, ProgramSolver Solver)? current;

    public double HoldingDays => holdingDays;

    protected override double[]? Choose(Today today, TradeTerms terms)
    {
        FittedBook book = today.Book!;
        current = current?.Book == book ? current : Prepare(book);
        (_, _, ConvexProgram program, ProgramSolver solver) = current!.Value;

        Limits limits = Options.RecommendedLimits;
        double[] prices = Market.Prices(today.Row);
        double wealth = Account.Wealth;
        double years = holdingDays / CostSchedule.DaysInYear;
        program.Share = 1 / (Options.Utility.Gamma * terms.RiskScale);
        program.MostVariance = Math.Pow(limits.Volatility!.Value, 2) / terms.RiskScale;
        foreach ((int i, int asset) in book.Assets.Index())
        {
            bool isFixed = Venue.Liquidity.IsFrozen(asset) || terms.LeftAlone.Contains(asset);
            program.Anchor[i] = terms.Held[asset] * prices[asset] / wealth;
            program.Lower[i] = isFixed ? program.Anchor[i] : limits.MinWeight!.Value;
            program.Upper[i] = isFixed ? program.Anchor[i] : limits.MaxWeight!.Value;
            program.Pull[i] = today.Forecasts.Sum(returns => returns[asset]);
            program.AnchorSlope[i] = Options.Costs.Proportional.Others / years;
            program.AnchorPower[i] = Venue.Liquidity.ImpactOf(asset, wealth) / wealth / years;
        }

        bool isSolved = solver.Solve() == ProgramStatus.Solved;
        return isSolved ? book.ToMarket(Vectors.Of(book.Assets.Length, i => solver.X[i] * wealth / prices[book.Assets[i]])) : null;
    }

    private (FittedBook, Arena, ConvexProgram, ProgramSolver) Prepare(FittedBook book)
    {
        var arena = new Arena();
        var model = (SeparableModel)book.Recommended.Investment.Model;
        FactorModel risk = model.Factors!;
        ConvexProgram program = new AllowedSet(limits: null, model).CreateProgram(arena);
        Matrix loadings = arena.Matrix(risk.Loadings.Length, risk.AssetCount);
        foreach ((int factor, double[] loading) in risk.Loadings.Index())
        {
            loading.CopyTo(loadings[factor].Span);
        }

        program.SetHessian(new FactorForm(arena, [.. risk.SpecificVariance], loadings));
        program.HasPower = Venue.Liquidity.HasImpact;
        return (book, arena, program, new DualSolver<Lanes256>(arena, program, new HessianInverse(arena, program)));
    }
}
