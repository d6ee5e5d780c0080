using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>The vectorised model functions, with one asset in each lane, or one simulated path.</summary>
internal sealed class SeparableFrame<V>(SeparableModel model, Investor investor, LinearAlgebra algebra)
    : SeparableFrame(model, investor, algebra)
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(AggressiveOptimization)]
    public override void Locate(ReadOnlySpan<double> prices, Point point)
    {
        Row sharpe = point.Scratch;
        point.Prices.Slice(Stride - Simd.Padding, Simd.Padding).Clear();
        prices.CopyTo(point.Prices);
        for (int i = 0; i < Count; i += V.Count)
        {
            Place place = PlaceOf(i, point.Prices.Load<V>(i), oneAsset: false);
            point.Position.Store(i, place.Position);
            point.InverseScale.Store(i, place.InverseScale);
            point.Slope.Store(i, place.Slope);
            sharpe.Store(i, place.Sharpe);
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            sharpe[asset.Index] = asset.Locate(prices[asset.Index], point);
        }

        if (Factors is { } factors)
        {
            factors.Solve(sharpe, point.Myopic);
        }
        else
        {
            Kernels.RowTimes(sharpe, Precision, point.Myopic);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override double Relocate(int asset, double price, Point point)
    {
        Row sharpe = point.Scratch;
        double before = sharpe[asset];
        point.Prices[asset] = price;
        if (TabulatedAt(asset) is { } custom)
        {
            sharpe[asset] = custom.Locate(price, point);
        }
        else
        {
            // The vector formula, so that the result is the same to the last bit as when all are located.
            Place place = PlaceOf(asset, V.All(price), oneAsset: true);
            point.Position[asset] = place.Position.First;
            point.InverseScale[asset] = place.InverseScale.First;
            point.Slope[asset] = place.Slope.First;
            sharpe[asset] = place.Sharpe.First;
        }

        double change = sharpe[asset] - before;
        if (Factors is { } factors)
        {
            factors.AddInverseColumn(asset, change, point.Myopic);
        }
        else
        {
            Rows<V>.AddScaled(point.Myopic, change, Precision[asset], point.Myopic);
        }

        return change;
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Evaluate(in Matrix path, Coefficients table, bool higherDerivatives)
    {
        V k = V.All(Investor.K);
        V inside = V.Equal(V.Zero, V.Zero);
        int stride = Stride;
        int end = path.Rows * stride;
        for (int i = 0; i < Count; i += V.Count)
        {
            for (int at = i; at < end; at += stride)
            {
                Terms terms = At(i, path.Flat.Load<V>(at), oneAsset: false);
                inside &= terms.Inside;
                table.Sharpe.Flat.Store(at, terms.Sharpe);
                table.Sharpe1.Flat.Store(at, terms.Sharpe1);
                table.Drift.Flat.Store(at, V.MultiplyAdd(k, terms.Sharpe, terms.Financing));
                table.Drift1.Flat.Store(at, V.MultiplyAdd(k, terms.Sharpe1, terms.Financing1));
                if (higherDerivatives)
                {
                    table.Sharpe2.Flat.Store(at, terms.Sharpe2);
                    table.Sharpe3.Flat.Store(at, terms.Sharpe3);
                    table.Drift2.Flat.Store(at, k * terms.Sharpe2);
                    table.Drift3.Flat.Store(at, k * terms.Sharpe3);
                    table.Slope.Flat.Store(at, terms.Slope);
                    table.Slope1.Flat.Store(at, terms.Slope1);
                }
            }
        }

        bool within = AllSet(inside);
        foreach (TabulatedAsset asset in Tabulated)
        {
            within = within && asset.Evaluate(path, table, higherDerivatives);
        }

        return within;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, Row edge)
    {
        V one = V.All(1);
        V half = V.All(0.5);
        Row sharpe = bundle.Sharpe.Flat;
        Row sharpe1 = bundle.Sharpe1.Flat;
        Row financing = bundle.Financing.Flat;
        Row financing1 = bundle.Financing1.Flat;
        for (int i = 0; i < Count; i++)
        {
            for (int path = 0; path < Bundle.Paths; path += V.Count)
            {
                int at = (i * Bundle.Paths) + path;
                V unbounded = positions.Flat.Load<V>(at);
                V position = V.Min(V.Max(unbounded, V.All(bounds[i].Lower)), V.All(bounds[i].Upper));
                V inside = V.Equal(position, unbounded);
                Terms terms = At(i, position, oneAsset: true);
                edge.Store(path, V.Select(inside, edge.Load<V>(path), one));
                sharpe.Store(at, terms.Sharpe);
                sharpe1.Store(at, inside & terms.Sharpe1);
                financing.Store(at, terms.Financing - (half * terms.Slope));
                financing1.Store(at, inside & (terms.Financing1 - (half * terms.Slope1)));
            }
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            asset.Evaluate(positions, bounds[asset.Index], bundle);
        }
    }

    public override void WriteSharpeSlopes(Point point, Row slopes)
    {
        for (int first = 0; first < Count; first += V.Count)
        {
            slopes.Store(first, At(first, point.Position.Load<V>(first), oneAsset: false).Sharpe1);
        }

        foreach (TabulatedAsset asset in Tabulated)
        {
            slopes[asset.Index] = asset.SharpeSlope(point.Position[asset.Index]);
        }
    }

    /// <summary>The built-in formula, for one asset in every lane or for a register of assets from this one on.</summary>
    [MethodImpl(AggressiveInlining)]
    public Terms At(int asset, V position, bool oneAsset)
    {
        var parameters = new Parameters(Table.Flat, Stride, asset, oneAsset);
        V one = V.All(1);
        V bend = parameters[Parameter.Bend];
        V gain = parameters[Parameter.Gain];
        V financingGain = parameters[Parameter.FinancingGain];
        V y = V.MultiplyAdd(bend, position, one);
        V inverse = one / y;
        V slope = parameters[Parameter.Slope] * inverse;
        V turn = bend * inverse;

        // The pull falls as (x/x₀)^(−β), which for CIR is just 1/y.
        V pull = parameters[Parameter.Pull];
        V logRate = parameters[Parameter.LogRate];
        bool isReciprocal = AllSet(V.Equal(pull, V.Zero) | V.Equal(logRate, V.All(-1)));
        pull *= isReciprocal ? inverse : LaneMath.Exp(V.MultiplyAdd(logRate, LaneMath.Log(y), parameters[Parameter.LinearRate] * position));

        Terms terms;
        terms.Inside = V.Greater(y, V.All(1e-100));
        terms.Sharpe = pull + V.MultiplyAdd(gain, position, parameters[Parameter.Offset]);
        terms.Sharpe1 = gain - (slope * pull);
        terms.Sharpe2 = pull * slope * (slope + turn);
        terms.Sharpe3 = -terms.Sharpe2 * (slope + turn + turn);
        terms.Financing = V.MultiplyAdd(financingGain, position, parameters[Parameter.FinancingOffset]);
        terms.Financing1 = financingGain;
        terms.Slope = slope;
        terms.Slope1 = -slope * turn;
        return terms;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool AllSet(V mask) => mask.SignBits() == (1u << V.Count) - 1;

    // The change of variable for built-in processes, with the lanes as in At.
    [MethodImpl(AggressiveInlining)]
    private Place PlaceOf(int asset, V price, bool oneAsset)
    {
        var parameters = new Parameters(Table.Flat, Stride, asset, oneAsset);
        V one = V.All(1);
        V origin = parameters[Parameter.Origin];
        V inverseVolatility = parameters[Parameter.InverseVolatility];
        V arithmetic = V.Equal(parameters[Parameter.IsArithmetic], one);
        V logarithmic = V.Equal(parameters[Parameter.Bend], V.Zero);
        V log = LaneMath.Log(V.Select(arithmetic, one, price * parameters[Parameter.InverseOrigin]));
        V y = LaneMath.Exp(log * parameters[Parameter.Power]);
        V curved = V.Select(logarithmic, log * inverseVolatility, (y - one) * parameters[Parameter.InverseBend]);
        V ratio = V.Select(arithmetic, one, y / price);

        Place place;
        place.Position = V.Select(arithmetic, (price - origin) * inverseVolatility, curved);
        place.InverseScale = ratio * inverseVolatility;
        place.Slope = parameters[Parameter.Slope] / y;
        V linearPart = V.MultiplyAdd(parameters[Parameter.Gain], place.Position, parameters[Parameter.Offset]);
        place.Sharpe = V.MultiplyAdd(parameters[Parameter.Pull] * origin, ratio, linearPart);
        return place;
    }

    /// <summary>A point's entries, and θ.</summary>
    private struct Place
    {
        public V Position, InverseScale, Slope, Sharpe;
    }

    /// <summary>One asset's parameters in every lane, or those of a register of assets.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Parameters(Row table, int stride, int asset, bool oneAsset)
    {
        public V this[Parameter parameter]
        {
            [MethodImpl(AggressiveInlining)]
            get => oneAsset ? V.All(table[((int)parameter * stride) + asset]) : table.Load<V>(((int)parameter * stride) + asset);
        }
    }

    /// <summary>θ, r x/σ and c with their derivatives, and a mask of the lanes inside the domain.</summary>
    internal struct Terms
    {
        public V Inside, Sharpe, Sharpe1, Sharpe2, Sharpe3, Financing, Financing1, Slope, Slope1;
    }
}
