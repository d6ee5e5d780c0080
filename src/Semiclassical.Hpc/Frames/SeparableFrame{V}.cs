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
            for (int at = i; at < end; at += stride)
            {
                Terms terms = At(i, V.Load(path.Data + at), oneAsset: false);
                inside &= terms.Inside;
                terms.Sharpe.Store(table.Sharpe.Data + at);
                terms.Sharpe1.Store(table.Sharpe1.Data + at);
                V.MultiplyAdd(k, terms.Sharpe, terms.Carry).Store(table.Drift.Data + at);
                V.MultiplyAdd(k, terms.Sharpe1, terms.Carry1).Store(table.Drift1.Data + at);
                if (higherDerivatives)
                {
                    terms.Sharpe2.Store(table.Sharpe2.Data + at);
                    terms.Sharpe3.Store(table.Sharpe3.Data + at);
                    (k * terms.Sharpe2).Store(table.Drift2.Data + at);
                    (k * terms.Sharpe3).Store(table.Drift3.Data + at);
                    terms.Slope.Store(table.Slope.Data + at);
                    terms.Slope1.Store(table.Slope1.Data + at);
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
            for (int path = 0, at = i * Bundle.Paths; path < Bundle.Paths; path += V.Count, at += V.Count)
            {
                V position = V.Min(V.Max(V.Load(positions.Data + at), V.All(bounds[i].Lower)), V.All(bounds[i].Upper)), inside = V.Equal(position, V.Load(positions.Data + at));
                Terms terms = At(i, position, oneAsset: true);
                V.Select(inside, V.Load(edge + path), one).Store(edge + path);
                terms.Sharpe.Store(sharpe + at);
                (inside & terms.Sharpe1).Store(sharpe1 + at);
                (terms.Carry - (half * terms.Slope)).Store(carry + at);
                (inside & (terms.Carry1 - (half * terms.Slope1))).Store(carry1 + at);
            }
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            asset.Evaluate(positions, bounds[asset.Index], bundle);
        }
    }

    /// <summary>The built-in formula, for one asset in every lane or for a register of assets from this one on.</summary>
    [MethodImpl(AggressiveInlining)]
    public Terms At(int asset, V position, bool oneAsset)
    {
        double* first = At(Row.Origin) + asset;
        nint stride = Stride;
        V one = V.All(1), bend = Get(first, Row.Bend, stride, oneAsset), gain = Get(first, Row.Gain, stride, oneAsset), carryGain = Get(first, Row.CarryGain, stride, oneAsset);
        V y = V.MultiplyAdd(bend, position, one), inverse = one / y, slope = Get(first, Row.Slope, stride, oneAsset) * inverse, turn = bend * inverse;

        // The pull falls as (x/x₀)^(−β), which for CIR is just 1/y.
        V pull = Get(first, Row.Pull, stride, oneAsset), logRate = Get(first, Row.LogRate, stride, oneAsset);
        pull *= (V.Equal(pull, V.Zero) | V.Equal(logRate, V.All(-1))).SignBits() == (1u << V.Count) - 1
            ? inverse
            : LaneMath.Exp(V.MultiplyAdd(logRate, LaneMath.Log(y), Get(first, Row.LinearRate, stride, oneAsset) * position));
        Terms terms;
        terms.Inside = V.Greater(y, V.All(1e-100));
        terms.Sharpe = pull + V.MultiplyAdd(gain, position, Get(first, Row.Offset, stride, oneAsset));
        terms.Sharpe1 = gain - (slope * pull);
        terms.Sharpe2 = pull * slope * (slope + turn);
        terms.Sharpe3 = -terms.Sharpe2 * (slope + turn + turn);
        terms.Carry = V.MultiplyAdd(carryGain, position, Get(first, Row.CarryOffset, stride, oneAsset));
        terms.Carry1 = carryGain;
        terms.Slope = slope;
        terms.Slope1 = -slope * turn;
        return terms;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Get(double* first, Row row, nint stride, bool oneAsset) => oneAsset ? V.All(first[(int)row * stride]) : V.Load(first + ((int)row * stride));

    [MethodImpl(AggressiveInlining)]
    private V Get(Row row, int asset) => V.Load(At(row) + asset);

    /// <summary>θ, r x/σ and c with their derivatives, and a mask of the lanes inside the domain.</summary>
    internal struct Terms
    {
        public V Inside, Sharpe, Sharpe1, Sharpe2, Sharpe3, Carry, Carry1, Slope, Slope1;
    }
}
