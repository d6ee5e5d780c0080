namespace Semiclassical.Hpc;

/// <summary>The vectorised model functions, with one asset in each lane.</summary>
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
                V pull = Get(Row.Pull, i) * LaneMath.Exp(V.MultiplyAdd(Get(Row.LogRate, i), LaneMath.Log(y), Get(Row.LinearRate, i) * position));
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

    [MethodImpl(AggressiveInlining)]
    private V Get(Row row, int asset) => V.Load(At(row) + asset);
}
