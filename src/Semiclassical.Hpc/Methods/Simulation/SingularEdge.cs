using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A lower edge at which an asset's Sharpe ratio grows without bound, as a reverting price's does at zero. There e^(kS) is zero, so
/// paths that arrive should count for nothing, while the simulation lets them go on. Even a rare arrival moves the hedge, by γ times
/// the slope of its chance.
/// </summary>
/// <param name="Room">The distance in ξ from the start.</param>
/// <param name="Chance">A rough upper bound on the chance of arriving.</param>
internal readonly record struct SingularEdge(double Room, double Chance)
{
    /// <summary>At m = 0 any chance at all makes the value infinite. This floor lets a negligible one pass.</summary>
    private const double LeastCoupling = 1e-3;

    /// <summary>What the reduced value gains when paths with this share of the weight count for nothing.</summary>
    public static double ValueShift(Investor investor, double share) =>
        -share / Math.CopySign(Math.Max(Math.Abs(investor.Coupling), LeastCoupling), investor.Kappa);

    /// <summary>The same for its slope in the asset's ξ. The share falls with the room as a Gaussian tail does.</summary>
    public static double SlopeShift(Investor investor, double share, double room) =>
        share > 0 ? -ValueShift(investor, share) * 2 * Math.Max(-Math.Log(share), 1) / room : 0;

    /// <summary>Each asset's singular edge, or null where it has none.</summary>
    /// <param name="frame">The model.</param>
    /// <param name="start">The start in ξ.</param>
    /// <param name="bounds">Where the simulation counts a path as having arrived.</param>
    /// <param name="timeLeft">The time to the horizon.</param>
    public static SingularEdge?[] Find(Frame frame, double[] start, (double Lower, double Upper)[] bounds, double timeLeft)
    {
        // Each asset's row leads from the start to its bound, in steps that shrink with the room.
        var arena = new Arena();
        Matrix way = arena.Matrix(frame.Count, Bundle.Paths);
        for (int i = 0; i < frame.Count; i++)
        {
            double edge = frame.Domain(i).Lower;
            for (int point = 0; point < Bundle.Paths && double.IsFinite(edge); point++)
            {
                double progress = point / (Bundle.Paths - 1.0);
                way[i, point] = edge + (Math.Pow(start[i] - edge, 1 - progress) * Math.Pow(bounds[i].Lower - edge, progress));
            }
        }

        var model = new Bundle(arena.Matrix(Bundle.Matrices * frame.Count, Bundle.Paths));
        frame.Evaluate(way, bounds, model, arena.Row(Bundle.Paths));
        SingularEdge?[] edges = [.. start.Select((_, i) => Along(frame, i, way[i], model, timeLeft))];
        GC.KeepAlive(arena);
        return edges;
    }

    // A path must cover the room in the time left, and climb against the steered drift, which is about √k θ.
    private static SingularEdge? Along(Frame frame, int asset, Row way, Bundle model, double timeLeft)
    {
        const int Last = Bundle.Paths - 1;
        double room = way[0] - frame.Domain(asset).Lower;
        Row sharpe = model.Sharpe[asset];
        bool growsTowardEdge = sharpe[Last] > Math.Max(sharpe[Last - 1], 0);
        if (!double.IsFinite(room) || !growsTowardEdge)
        {
            return null;
        }

        double Inward(int point) => (Math.Sqrt(frame.Investor.K) * sharpe[point]) + model.Financing[asset, point];
        double barrier = 0;
        for (int point = 1; point <= Last; point++)
        {
            barrier += Math.Max(Inward(point - 1) + Inward(point), 0) * (way[point - 1] - way[point]);
        }

        double unaided = Math.Max(room + (timeLeft * Math.Min(Inward(0), 0)), 0);
        return new SingularEdge(room, Math.Exp(-Math.Max(barrier, unaided * unaided / (2 * timeLeft))));
    }
}
