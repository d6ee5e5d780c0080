using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// A bound on a tick's error in risk, divided by κ: for each asset, a polynomial whose coefficients <see cref="TickRule"/> sets.
/// Its variables are the asset's own move and response; the <i>distance</i>, which is the largest move in units of volatility;
/// the <i>bend</i>, which is the largest move times its asset's nonlinearity; and the <i>age</i>, the time passed times the relaxation.
/// </summary>
internal sealed class TickBound(Arena arena, int count)
{
    // Beyond these the terms of higher order, which the polynomial leaves out, begin to count.
    private const double LargestBend = 0.05;
    private const double LargestAge = 0.1;

    // Others' moves drag an asset's path along its own bend, by up to the distance times its nonlinearity. The polynomial covers
    // a drag of some times the bend. The rest, as when a linear asset alone moves far, is an error in proportion to the response.
    private const double CoveredBends = 5;
    private const double DragMargin = 3;

    /// <summary>The fastest rate at which the hedge's slopes can change.</summary>
    public double Relaxation { get; set; }

    /// <summary>A factor on the whole bound.</summary>
    public double Margin { get; set; }

    /// <summary>False if both terms in the response are zero, which spares an ordinary book's ticks from reading them.</summary>
    public bool HasTwins { get; set; }

    /// <summary>What turns a move in ξ into a distance.</summary>
    public Row PerVolatility { get; } = arena.Row(count);

    /// <inheritdoc cref="Frame.Nonlinearity"/>
    public Row Nonlinearity { get; } = arena.Row(count);

    public Row PerMove { get; } = arena.Row(count);

    public Row PerMoveSquared { get; } = arena.Row(count);

    public Row PerResponse { get; } = arena.Row(count);

    public Row PerResponseSquared { get; } = arena.Row(count);

    public Row PerBend { get; } = arena.Row(count);

    public Row PerDistance { get; } = arena.Row(count);

    public Row PerAge { get; } = arena.Row(count);

    public Row PerAgeAndDistance { get; } = arena.Row(count);

    public Row PerAgeAndTime { get; } = arena.Row(count);

    /// <summary>The bound after a move in ξ, with its response, and some time. Infinite out of its reach.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public double Error<V>(Row move, Row response, double elapsed)
        where V : unmanaged, ILanes<V>
    {
        (double distance, double bend) = Size<V>(move);
        double time = Math.Abs(elapsed);
        double age = time * Relaxation;
        if (!(bend <= LargestBend && age <= LargestAge))
        {
            return double.PositiveInfinity;
        }

        bool hasTwins = HasTwins;
        V largest = V.Zero;
        for (int i = 0; i < move.Length; i += V.Count)
        {
            V own = V.Abs(move.Load<V>(i));
            V aged = V.MultiplyAdd(V.All(time), PerAgeAndTime.Load<V>(i), PerAge.Load<V>(i));
            aged = V.MultiplyAdd(V.All(distance), PerAgeAndDistance.Load<V>(i), aged);
            V error = own * V.MultiplyAdd(own, PerMoveSquared.Load<V>(i), PerMove.Load<V>(i));
            error = V.MultiplyAdd(V.All(bend), PerBend.Load<V>(i), error);
            V drag = V.Max(V.MultiplyAdd(V.All(distance), Nonlinearity.Load<V>(i), V.All(-CoveredBends * bend)), V.Zero);
            V responded = V.Abs(response.Load<V>(i));
            V perResponse = hasTwins ? V.MultiplyAdd(responded, PerResponseSquared.Load<V>(i), PerResponse.Load<V>(i)) : V.Zero;
            error = V.MultiplyAdd(V.MultiplyAdd(V.All(DragMargin), drag, perResponse), responded, error);
            error = V.MultiplyAdd(V.All(distance), PerDistance.Load<V>(i), error);
            largest = V.Max(largest, V.MultiplyAdd(V.All(age), aged, error));
        }

        return Margin * LaneMath.Largest(largest);
    }

    [MethodImpl(AggressiveInlining)]
    private (double Distance, double Bend) Size<V>(Row move)
        where V : unmanaged, ILanes<V>
    {
        Row perVolatility = PerVolatility;
        Row nonlinearity = Nonlinearity;
        V distance = V.Zero;
        V bend = V.Zero;
        for (int i = 0; i < move.Length; i += V.Count)
        {
            V own = V.Abs(move.Load<V>(i));
            distance = V.Max(distance, own * perVolatility.Load<V>(i));
            bend = V.Max(bend, own * nonlinearity.Load<V>(i));
        }

        return (LaneMath.Largest(distance), LaneMath.Largest(bend));
    }
}
