namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Mean-variance optimisation in the weights, with each trade's cost spread over an assumed holding period.</summary>
internal sealed class OnePeriodRival
{
    private readonly Arena arena = new();
    private readonly LinearModel model;
    private readonly ConvexProgram program;
    private readonly ActiveSetSolver<Lanes256> solver;

    public OnePeriodRival(TradedBook book, double holdingPeriod)
    {
        model = book.Model;
        var allowed = new AllowedSet(book.Problem.Limits, model);
        program = allowed.CreateProgram(arena);
        program.SetHessian(arena.Matrix(model.CovarianceMatrix));
        program.Share = 1 / TradedBook.Gamma;
        program.MostVariance = allowed.Volatility * allowed.Volatility;
        program.AnchorSlope.Fill(book.Cost / holdingPeriod);
        allowed.Lower.CopyTo(program.Lower);
        allowed.Upper.CopyTo(program.Upper);
        for (int row = 0; row < program.RowCount; row++)
        {
            allowed.Rows[row].Loadings.CopyTo(program.Coefficients[row]);
        }

        solver = new(arena, program);
    }

    /// <summary>The growth at the holding period that did best on the book's own paths, by golden-section search from a day to two years.</summary>
    public static (double Growth, double Days) TunedInHindsight(TradedBook book)
    {
        const double Golden = 0.618034;
        (double Growth, double Days) At(double logDays) =>
            (book.Growth(new OnePeriodRival(book, Math.Exp(logDays) * TradedBook.Day).Decide), Math.Exp(logDays));

        double low = 0;
        double high = Math.Log(504);
        var left = At(high - (Golden * (high - low)));
        var right = At(low + (Golden * (high - low)));
        while (high - low > 0.25)
        {
            if (left.Growth > right.Growth)
            {
                high = Math.Log(right.Days);
                (left, right) = (At(high - (Golden * (high - low))), left);
            }
            else
            {
                low = Math.Log(left.Days);
                (left, right) = (right, At(low + (Golden * (high - low))));
            }
        }

        return left.Growth > right.Growth ? left : right;
    }

    private void Decide(double time, double[] prices, double wealth, double[] holdings)
    {
        for (int i = 0; i < prices.Length; i++)
        {
            program.Anchor[i] = holdings[i] * prices[i] / wealth;
            program.Pull[i] = model.Intercept[i];
        }

        for (int j = 0; j < prices.Length; j++)
        {
            double logPrice = Math.Log(prices[j]);
            for (int i = 0; i < prices.Length; i++)
            {
                program.Pull[i] -= model.Reversion(i, j) * logPrice;
            }
        }

        if (solver.Solve() != ProgramStatus.Solved)
        {
            throw new InvalidOperationException("the rival found no weights");
        }

        for (int i = 0; i < prices.Length; i++)
        {
            holdings[i] = solver.X[i] * wealth / prices[i];
        }
    }
}
