using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The error norm takes each entry of a gradient for a holding, which with signals it is not. So results are extrapolated in a basis
/// whose traded entries are the hedge itself, and judged at a point whose scales hold the signals' entries to their own size.
/// With no signals it changes nothing.
/// </summary>
internal sealed class HedgeBasis(Arena arena, Frame frame, SignalHedge hedge)
{
    /// <summary>A signal's entry reaches the holdings through the traded ones, so it is itself held to ten times the tolerance.</summary>
    private const double SignalShare = 0.1;

    // These keep the scales finite where every holding, or every gradient, is zero.
    private const double SmallestHolding = 1e-8;
    private const double SmallestGradient = 1e-3;

    private readonly Point judged = new(arena.Matrix(Point.Vectors, frame.Count));

    /// <summary>Changes a result to the basis, and returns the point at which to judge it. The volatilities are those of ξ.</summary>
    public Point Enter(Point point, Row volatility, Expansion result)
    {
        if (!frame.HasSignals)
        {
            return point;
        }

        Shift(result, 1);
        point.Myopic.CopyTo(judged.Myopic);
        point.InverseScale.CopyTo(judged.InverseScale);
        hedge.ClearSignals(judged.InverseScale);

        double kappa = frame.Investor.Kappa;
        double largestHolding = 0;
        double largestGradient = SmallestGradient;
        for (int i = 0; i < frame.Count; i++)
        {
            double holding = Math.Abs(point.Myopic[i] + (kappa * result.Gradient(i))) + SmallestHolding;
            largestHolding = Math.Max(largestHolding, holding * judged.InverseScale[i]);
            largestGradient = Math.Max(largestGradient, Math.Abs(result.Gradient(i)) * volatility[i]);
        }

        double scale = SignalShare * largestHolding / (largestGradient * Math.Max(1, Math.Abs(kappa)));
        foreach (int signal in frame.Signals)
        {
            judged.InverseScale[signal] = scale * volatility[signal];
        }

        return judged;
    }

    /// <summary>Changes a result back to the true gradients.</summary>
    public void Leave(Expansion result) => Shift(result, -1);

    private void Shift(Expansion result, double sign)
    {
        hedge.AddMatching(result.Momentum, sign, result.Momentum);
        hedge.AddMatching(result.Correction, sign, result.Correction);
    }
}
