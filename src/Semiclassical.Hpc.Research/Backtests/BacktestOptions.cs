namespace Semiclassical.Hpc.Research;

/// <summary>How a backtest trades. The window and the two periods count rows on which every asset has a price.</summary>
/// <param name="Horizon">It rolls: each rebalance looks this far ahead.</param>
/// <param name="Cost">Paid on each trade, as a share of its value.</param>
internal sealed record BacktestOptions(FitOptions Fit, Utility Utility, double Horizon, double Rate, double Wealth, Limits? Limits, int Window, int Refit, int Rebalance, double Cost)
{
    public void Check(int rows)
    {
        string? fault = Window <= Screening.FewestSteps ? $"--window must be more than {Screening.FewestSteps} rows"
            : rows - 2 < Window ? $"--window is {Window} rows, but only {rows} dates have a price of every asset; shorten it, or choose --assets"
            : Refit < 1 ? "--refit must be at least 1 row"
            : Rebalance < 1 ? "--rebalance must be at least 1 row"
            : Cost is not (>= 0 and <= 0.1) ? "--cost is a share of the value traded, from 0 to 0.1; 5 bp is 0.0005"
            : null;
        Require.Positive(Wealth, "--wealth");
        Require.NotNegative(Horizon, "--horizon");
        Require.Finite(Rate, "--rate");
        if (fault is not null)
        {
            throw new InvalidProblemException(fault);
        }
    }
}
