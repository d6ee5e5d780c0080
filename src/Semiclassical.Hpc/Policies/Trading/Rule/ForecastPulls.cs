using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>A trade's forecasts as pulls on the exposures, with how far each usually is from zero.</summary>
internal sealed class ForecastPulls<V>(Arena arena, Policy policy, HessianInverse inverse)
    where V : unmanaged, ILanes<V>
{
    private readonly Outlook outlook = policy.Outlook;
    private readonly Row traded = policy.Allowed.Traded;
    private readonly int tradedCount = policy.Investment.Model.Count - policy.Investment.Model.Signals.Length;
    private readonly Row target = arena.Row(policy.Investment.Model.Count);

    public int Count => Decays.Length;

    /// <summary>The rate at which each fades, as <see cref="HoldingTimes{V}.OverInterval"/> gives it.</summary>
    public double[] Decays { get; } = [.. policy.Outlook.Decays.Select(decay => HoldingTimes<V>.OverInterval(decay, policy.Costs.Interval))];

    public Matrix Pulls { get; } = arena.Matrix(policy.Outlook.Forecasts.Count, policy.Investment.Model.Count);

    /// <summary>The variance of each pull over time.</summary>
    public Matrix Variances { get; } = arena.Matrix(policy.Outlook.Forecasts.Count, policy.Investment.Model.Count);

    [MethodImpl(AggressiveOptimization)]
    public void Write(in Valuation state, Matrix returns)
    {
        for (int forecast = 0; forecast < Count; forecast++)
        {
            for (int i = 0; i < target.Length; i += V.Count)
            {
                V perReturn = V.Greater(traded.Load<V>(i), V.Zero) & (state.Point.InverseScale.Load<V>(i) * state.Point.Prices.Load<V>(i));
                V size = perReturn * outlook.Sizes[forecast].Load<V>(i);
                Pulls[forecast].Store(i, perReturn * returns[forecast].Load<V>(i));
                Variances[forecast].Store(i, size * size);
            }

            if (outlook.Forecasts[forecast].Size is null && Decays[forecast] > 0)
            {
                ReadOffCrossSection(Pulls[forecast], Variances[forecast]);
            }
        }
    }

    // A forecast is taken to have the same usual Sharpe ratio on every asset, once the others have hedged it.
    private void ReadOffCrossSection(Row pull, Row variance)
    {
        Row stiffness = inverse.Stiffness;
        inverse.Solve(pull, target);
        Rows<V>.Multiply(target, stiffness, variance);
        double meanSquare = Rows<V>.Dot(target, variance) / tradedCount;
        Rows<V>.Multiply(stiffness, traded, variance);
        Rows<V>.Scale(variance, meanSquare);
    }
}
