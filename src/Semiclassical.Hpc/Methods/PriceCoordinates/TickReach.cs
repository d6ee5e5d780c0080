namespace Semiclassical.Hpc.Methods;

/// <summary>
/// How far a general model's linearised gradient can be trusted. It bounds the error in each entry of the hedge, in the solve's ξ and
/// divided by κ, after some time and a move whose largest entry in ξ is the distance. The default value trusts no move at all.
/// </summary>
/// <param name="Radius">The longest move that was probed.</param>
/// <param name="Duration">The longest time.</param>
/// <param name="PerMove">From ∇g, which a tick leaves out.</param>
/// <param name="PerMoveSquared">From ∇P.</param>
/// <param name="PerTime">From what the gradient's rate leaves out.</param>
/// <param name="PerMoveAndTime">From the rate of P.</param>
internal readonly record struct TickReach(
    double Radius, double Duration, double PerMove = 0, double PerMoveSquared = 0, double PerTime = 0, double PerMoveAndTime = 0)
{
    /// <summary>At the horizon there is no hedge, whatever the prices.</summary>
    public static TickReach AtHorizon => new(double.PositiveInfinity, 0);

    /// <summary>Infinite beyond what was probed.</summary>
    public double Error(double distance, double elapsed)
    {
        double time = Math.Abs(elapsed);
        double slope = PerMove + (PerMoveSquared * distance) + (PerMoveAndTime * time);
        return distance <= Radius && time <= Duration ? (slope * distance) + (PerTime * time) : double.PositiveInfinity;
    }
}
