namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Mean-variance optimisation of a <see cref="ForecastBook"/>, with its pull and costs left to the caller.</summary>
internal sealed class OnePeriodBook
{
    private readonly Arena arena = new();
    private readonly ForecastBook book;
    private readonly DualSolver<Lanes256> solver;

    public OnePeriodBook(ForecastBook book, Limits? limits)
    {
        this.book = book;
        var allowed = new AllowedSet(limits, book.Model);
        Program = allowed.CreateProgram(arena);
        Program.SetHessian(book.Covariance);
        Program.Share = 1 / ForecastBook.Gamma;
        Program.MostVariance = allowed.Volatility * allowed.Volatility;
        Program.HasPower = true;
        allowed.Lower.CopyTo(Program.Lower);
        allowed.Upper.CopyTo(Program.Upper);
        for (int row = 0; row < Program.RowCount; row++)
        {
            allowed.Rows[row].Loadings.CopyTo(Program.Coefficients[row]);
        }

        solver = new(arena, Program);
    }

    public ConvexProgram Program { get; }

    /// <summary>The best gain over one multiplier on both costs, as is usual, chosen in hindsight.</summary>
    public double GainWithOneMultiplier() => Tune([Math.Log(20)], logs => Gain(logs[0], logs[0], 0, 0));

    /// <summary>The best gain over a multiplier for each cost and each forecast, all chosen in hindsight.</summary>
    public double GainWithAllMultipliers() => Tune([Math.Log(20), Math.Log(20), Math.Log(0.25), Math.Log(0.8)], logs => Gain(logs[0], logs[1], logs[2], logs[3]));

    /// <summary>Solves from the weights held, and overwrites them.</summary>
    public void Solve(double[] weights)
    {
        weights.CopyTo(Program.Anchor);
        if (solver.Solve() != ProgramStatus.Solved)
        {
            throw new InvalidOperationException("the rival found no weights");
        }

        solver.X.CopyTo(weights);
    }

    // A pattern search, which halves its stride whenever no move gains.
    private static double Tune(double[] logs, Func<double[], double> gain)
    {
        double best = gain(logs);
        for (double stride = 0.8; stride > 0.09;)
        {
            double before = best;
            for (int i = 0; i < logs.Length; i++)
            {
                foreach (double move in (double[])[stride, -stride])
                {
                    double[] tried = [.. logs.Select((log, j) => j == i ? log + move : log)];
                    if (gain(tried) is var found && found > best)
                    {
                        (best, logs) = (found, tried);
                        break;
                    }
                }
            }

            stride /= best - before > 1e-4 * Math.Abs(best) ? 1 : 2;
        }

        return best;
    }

    private double Gain(double logOnSpread, double logOnImpact, double logOnFast, double logOnSlow)
    {
        for (int i = 0; i < book.Count; i++)
        {
            Program.AnchorSlope[i] = Math.Exp(logOnSpread) * book.Spreads[i];
            Program.AnchorPower[i] = Math.Exp(logOnImpact) * book.Impacts[i];
        }

        (double onFast, double onSlow) = (Math.Exp(logOnFast), Math.Exp(logOnSlow));
        return book.Gain((forecasts, weights) =>
        {
            for (int i = 0; i < book.Count; i++)
            {
                Program.Pull[i] = (onFast * forecasts[i]) + (onSlow * forecasts[book.Count + i]);
            }

            Solve(weights);
        });
    }
}
