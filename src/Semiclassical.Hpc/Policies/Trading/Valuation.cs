using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// What links holdings to the frame at one state. An exposure z is a holding × σ / <see cref="Units"/>, so that z has the frame's
/// covariance and the unconstrained optimum is the myopic part plus the hedge.
/// </summary>
/// <param name="Point">The prices in the frame.</param>
/// <param name="Covariance">The covariance of ξ there. It is not read where the frame has factors.</param>
/// <param name="CovarianceMoves">Whether that depends on the point.</param>
/// <param name="Units">e^(−rτ) / A(Ŵ): the risk tolerance, in today's money.</param>
/// <param name="Wealth">The value of cash and holdings together.</param>
/// <param name="TimeLeft">τ.</param>
internal readonly record struct Valuation(Point Point, Matrix Covariance, bool CovarianceMoves, double Units, double Wealth, double TimeLeft)
{
    /// <summary>At the point that an expander was last given.</summary>
    public static Valuation At(Expander expander, double time, double wealth)
    {
        Investment investment = expander.Value.Investment;
        bool moves = expander.Evaluator.LocalCovariance is not null;
        Matrix covariance = expander.Value.Frame.Factors is null ? expander.Covariance : default;
        return new(expander.Point, covariance, moves, investment.UnitsPerGradient(time, wealth), wealth, investment.TimeLeft(time));
    }

    [MethodImpl(AggressiveInlining)]
    public double Holding(int asset, double exposure) => Units * exposure * Point.InverseScale[asset];
}
