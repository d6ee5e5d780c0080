namespace Semiclassical.Hpc.Methods;

/// <summary>The gradient extrapolated from two grids. It is read afresh at any prices within its reach.</summary>
/// <param name="grids">The two grids.</param>
/// <param name="start">The position that the grids were made for.</param>
/// <param name="reach">How far from it, in each asset's ξ, the errors were measured.</param>
/// <param name="solvedTimeLeft">The time left that the grids were solved for.</param>
/// <param name="errors">The errors.</param>
internal sealed class GridEstimate(GridPair grids, double[] start, double[] reach, double solvedTimeLeft, double[] errors) : GradientEstimate(errors)
{
    /// <summary>The share of the time left for which the gradient's rate of change can be trusted.</summary>
    private const double LongestAge = 0.01;

    public override void AddTo(double share, Expander solved, double timeLeft, Span<double> gradient, Span<double> staleness)
    {
        ReadOnlySpan<double> position = solved.Point.Position;
        bool isNear = Math.Abs(timeLeft - solvedTimeLeft) <= LongestAge * solvedTimeLeft;
        for (int i = 0; i < start.Length; i++)
        {
            isNear &= Math.Abs(position[i] - start[i]) <= reach[i];
        }

        if (!isNear)
        {
            staleness.Fill(double.PositiveInfinity);
            return;
        }

        // The rate is only of first order in the step, so all that it adds counts as error.
        Span<double> ageing = stackalloc double[start.Length];
        ageing.Clear();
        grids.Fine.AddGradientRate(share * (timeLeft - solvedTimeLeft), position, ageing);
        grids.AddGradient(share, position, gradient);
        for (int i = 0; i < start.Length; i++)
        {
            gradient[i] += ageing[i];
            staleness[i] += Math.Abs(ageing[i]);
        }
    }
}
