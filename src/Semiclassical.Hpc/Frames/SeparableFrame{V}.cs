namespace Semiclassical.Hpc;

/// <summary>The vectorised model functions, with one asset in each lane, or one simulated path.</summary>
internal sealed unsafe class SeparableFrame<V>(SeparableModel model, Investor investor, LinearAlgebra algebra) : SeparableFrame(model, investor, algebra)
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(AggressiveOptimization)]
    public override void Locate(ReadOnlySpan<double> prices, Point point)
    {
        double* sharpe = stackalloc double[Stride];
        V one = V.All(1);
        for (int i = 0; i < Stride; i++)
        {
            point.Prices[i] = i < prices.Length ? prices[i] : 0;
        }

        for (int i = 0; i < Stride; i += V.Count)
        {
            V price = V.Load(point.Prices + i), inverseVolatility = Get(Row.InverseVolatility, i);
            V arithmetic = V.Equal(Get(Row.IsArithmetic, i), one);
            V log = LaneMath.Log(V.Select(arithmetic, one, price * Get(Row.InverseOrigin, i)));
            V y = LaneMath.Exp(log * Get(Row.Power, i));
            V curved = V.Select(V.Equal(Get(Row.Bend, i), V.Zero), log * inverseVolatility, (y - one) * Get(Row.InverseBend, i));
            V position = V.Select(arithmetic, (price - Get(Row.Origin, i)) * inverseVolatility, curved);
            V ratio = V.Select(arithmetic, one, y / price);
            position.Store(point.Position + i);
            (ratio * inverseVolatility).Store(point.InverseScale + i);
            (Get(Row.Slope, i) / y).Store(point.Slope + i);
            V.MultiplyAdd(Get(Row.Pull, i) * Get(Row.Origin, i), ratio, V.MultiplyAdd(Get(Row.Gain, i), position, Get(Row.Offset, i))).Store(sharpe + i);
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            sharpe[asset.Index] = asset.Locate(prices[asset.Index], point);
        }

        Kernels.RowTimes(sharpe, Precision, point.Myopic);
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Evaluate(in Matrix path, Coefficients table, bool higherDerivatives)
    {
        V one = V.All(1), k = V.All(Investor.K), inside = V.Equal(one, one);
        int stride = Stride, end = path.Rows * stride;
        for (int i = 0; i < Count; i += V.Count)
        {
            V bend = Get(Row.Bend, i), gain = Get(Row.Gain, i), carryGain = Get(Row.CarryGain, i);
            for (int at = i; at < end; at += stride)
            {
                V position = V.Load(path.Data + at);
                V y = V.MultiplyAdd(bend, position, one);
                inside &= V.Greater(y, V.All(1e-100));
                V inverse = one / y;
                V slope = Get(Row.Slope, i) * inverse;
                V pull = Get(Row.Pull, i) * Decay(Get(Row.LogRate, i), Get(Row.LinearRate, i), y, position);
                V sharpe = pull + V.MultiplyAdd(gain, position, Get(Row.Offset, i));
                V sharpe1 = gain - (slope * pull);
                sharpe.Store(table.Sharpe.Data + at);
                sharpe1.Store(table.Sharpe1.Data + at);
                V.MultiplyAdd(k, sharpe, V.MultiplyAdd(carryGain, position, Get(Row.CarryOffset, i))).Store(table.Drift.Data + at);
                V.MultiplyAdd(k, sharpe1, carryGain).Store(table.Drift1.Data + at);
                if (higherDerivatives)
                {
                    V turn = bend * inverse;
                    V sharpe2 = pull * slope * (slope + turn), sharpe3 = -sharpe2 * (slope + turn + turn);
                    sharpe2.Store(table.Sharpe2.Data + at);
                    sharpe3.Store(table.Sharpe3.Data + at);
                    (k * sharpe2).Store(table.Drift2.Data + at);
                    (k * sharpe3).Store(table.Drift3.Data + at);
                    slope.Store(table.Slope.Data + at);
                    (-slope * turn).Store(table.Slope1.Data + at);
                }
            }
        }

        bool within = inside.SignBits() == (1u << V.Count) - 1;
        foreach (TabulatedAsset asset in Tabulated)
        {
            within = within && asset.Evaluate(path, table, higherDerivatives);
        }

        return within;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, double* edge)
    {
        V one = V.All(1), half = V.All(0.5);
        double* sharpe = bundle.Sharpe.Data, sharpe1 = bundle.Sharpe1.Data, carry = bundle.Carry.Data, carry1 = bundle.Carry1.Data;
        for (int i = 0; i < Count; i++)
        {
            V bend = Each(Row.Bend, i), gain = Each(Row.Gain, i), carryGain = Each(Row.CarryGain, i);
            for (int path = 0, at = i * Bundle.Paths; path < Bundle.Paths; path += V.Count, at += V.Count)
            {
                V position = V.Min(V.Max(V.Load(positions.Data + at), V.All(bounds[i].Lower)), V.All(bounds[i].Upper)), inside = V.Equal(position, V.Load(positions.Data + at));
                V y = V.MultiplyAdd(bend, position, one), inverse = one / y, slope = Each(Row.Slope, i) * inverse;
                V pull = At(Row.Pull)[i] == 0 ? V.Zero : Each(Row.Pull, i) * Decay(Each(Row.LogRate, i), Each(Row.LinearRate, i), y, position);
                V.Select(inside, V.Load(edge + path), one).Store(edge + path);
                (pull + V.MultiplyAdd(gain, position, Each(Row.Offset, i))).Store(sharpe + at);
                (inside & (gain - (slope * pull))).Store(sharpe1 + at);
                (V.MultiplyAdd(carryGain, position, Each(Row.CarryOffset, i)) - (half * slope)).Store(carry + at);
                (inside & V.MultiplyAdd(half * slope, bend * inverse, carryGain)).Store(carry1 + at);
            }
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            asset.Evaluate(positions, bounds[asset.Index], bundle);
        }
    }

    // (x/x₀)^(−β).
    [MethodImpl(AggressiveInlining)]
    private static V Decay(V logRate, V linearRate, V y, V position) => LaneMath.Exp(V.MultiplyAdd(logRate, LaneMath.Log(y), linearRate * position));

    [MethodImpl(AggressiveInlining)]
    private V Each(Row row, int asset) => V.All(At(row)[asset]);

    [MethodImpl(AggressiveInlining)]
    private V Get(Row row, int asset) => V.Load(At(row) + asset);
}
