using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A separable model in Lamperti coordinates measured from each asset's level x₀. With β the elasticity, s = σ(x₀)/x₀ and
/// y = (x/x₀)^(1−β) = 1 + (1−β) s ξ, all six processes have θ = pull · (x/x₀)^(−β) + offset + gain · ξ,
/// so a register can hold any mix of them.
/// </summary>
internal abstract class SeparableFrame : Frame
{
    // Closer to 1 than this, an elasticity is 1: the power law's formulas would lose more digits than the rounding does.
    private const double NearlyOne = 1e-8;

    /// <summary>A path that has less than this share of its first room left has run into the edge of the domain.</summary>
    private const double EdgeShare = 0.01;

    private readonly TabulatedAsset?[] byIndex;

    protected SeparableFrame(SeparableModel model, Investor investor, LinearAlgebra algebra)
        : base(model, investor, algebra)
    {
        if (model.Factors is { } risk)
        {
            Factors = FormOf(risk);
            PrecisionDiagonal = Arena.Row([.. Enumerable.Range(0, Count).Select(Factors.InverseDiagonal)]);
        }
        else
        {
            Covariance = Arena.Matrix(model.CorrelationMatrix);
            Precision = Invert(Covariance);
            PrecisionDiagonal = Arena.Row([.. Enumerable.Range(0, Count).Select(i => Precision[i, i])]);
        }

        Table = Arena.Matrix((int)Parameter.Count, Stride);
        byIndex = new TabulatedAsset?[Count];

        // The lanes of the padding and of users' processes keep this, which makes the built-in formula harmless there.
        At(Parameter.IsArithmetic).Fill(1);
        for (int i = 0; i < Count; i++)
        {
            if (model.Assets[i].Process is StandardProcess process)
            {
                Tabulate(i, process);
            }
            else
            {
                byIndex[i] = new TabulatedAsset(i, (CustomProcess)model.Assets[i].Process, investor.K, FinancingRates[i]);
            }
        }

        Tabulated = [.. byIndex.OfType<TabulatedAsset>()];
    }

    protected enum Parameter
    {
        /// <summary>x₀.</summary>
        Origin,
        InverseOrigin,

        /// <summary>1 where the volatility does not depend on the price, so that ξ = (x − x₀)/σ.</summary>
        IsArithmetic,

        /// <summary>1/s, or 1/σ for an arithmetic price.</summary>
        InverseVolatility,

        /// <summary>1 − β.</summary>
        Power,

        /// <summary>dy/dξ = (1 − β) s.</summary>
        Bend,
        InverseBend,

        /// <summary>dσ/dx at the origin.</summary>
        Slope,

        /// <summary>The first term of θ is Pull × exp(LogRate × log y + LinearRate × ξ).</summary>
        Pull,
        LogRate,
        LinearRate,
        Offset,
        Gain,

        /// <summary>r x/σ is FinancingOffset + FinancingGain × ξ.</summary>
        FinancingOffset,
        FinancingGain,
        Count,
    }

    /// <summary>The diagonal of ρ⁻¹: each asset's variance over the part of it that the others leave unexplained.</summary>
    public Row PrecisionDiagonal { get; }

    /// <summary>Whether no asset's θ depends on its price, as in a lognormal book.</summary>
    public bool IsSteady => IsLinear && !At(Parameter.Gain).Span.ContainsAnyExcept(0.0, -0.0);

    public bool IsBuiltIn => Tabulated.Length == 0;

    public override bool IsLinear => IsBuiltIn && Enumerable.Range(0, Count).All(i => Nonlinearity(i, 0) == 0);

    protected Matrix Table { get; }

    protected TabulatedAsset[] Tabulated { get; }

    public static SeparableFrame Create(SeparableModel model, Investor investor, LinearAlgebra algebra) => Simd.Bits switch
    {
        512 => new SeparableFrame<Lanes512>(model, investor, algebra),
        256 => new SeparableFrame<Lanes256>(model, investor, algebra),
        _ => new SeparableFrame<Lanes128>(model, investor, algebra),
    };

    /// <summary>Evaluates the model at every row of a path. False if the path leaves the domain.</summary>
    public abstract bool Evaluate(in Matrix path, Coefficients table, bool higherDerivatives);

    /// <summary>Writes the diagonal of θ′ at a point. That of ∂log σ is the point's <see cref="Point.Slope"/>, and neither has more.</summary>
    public abstract void WriteSharpeSlopes(Point point, Row slopes);

    public sealed override void WriteDriftSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope)
    {
        // The first row holds θ′ until it is spread along the diagonal.
        sharpeSlope.Clear();
        scaleSlope.Clear();
        WriteSharpeSlopes(point, sharpeSlope[0]);
        for (int i = 0; i < Count; i++)
        {
            sharpeSlope[i, i] = sharpeSlope[0, i];
            scaleSlope[i, i] = point.Slope[i];
        }

        sharpeSlope[0].Slice(1, Stride - 1).Clear();
    }

    public override double Price(int asset, double position)
    {
        if (byIndex[asset] is { } custom)
        {
            return custom.Table.Price(position);
        }

        double move = position / At(Parameter.InverseVolatility)[asset];
        double origin = At(Parameter.Origin)[asset];
        if (IsArithmetic(asset))
        {
            return origin + move;
        }

        double power = At(Parameter.Power)[asset];
        return origin * (power == 0 ? Math.Exp(move) : Math.Pow(1 + (power * move), 1 / power));
    }

    public override double Scale(int asset, double price)
    {
        if (byIndex[asset] is { } custom)
        {
            return custom.Table.Scale(price);
        }

        double growth = IsArithmetic(asset) ? 1 : price * Math.Pow(price / At(Parameter.Origin)[asset], -At(Parameter.Power)[asset]);
        return growth / At(Parameter.InverseVolatility)[asset];
    }

    public override double Nonlinearity(int asset, double position)
    {
        if (byIndex[asset] is { } custom)
        {
            return custom.Nonlinearity(position);
        }

        double bend = At(Parameter.Bend)[asset];
        bool isLinear = bend == 0 && At(Parameter.Pull)[asset] == 0;
        return isLinear ? 0 : (Math.Abs(At(Parameter.Slope)[asset]) + Math.Abs(bend)) / Room(asset, position);
    }

    public override double LocalSpeed(int asset, double position) => byIndex[asset]?.Speed(position) ?? 0;

    public override (double Lower, double Upper) Domain(int asset) => byIndex[asset]?.Table.Ends ?? At(Parameter.Bend)[asset] switch
    {
        > 0 and var bend => (-1 / bend, double.PositiveInfinity),
        < 0 and var bend => (double.NegativeInfinity, -1 / bend),
        _ => base.Domain(asset),
    };

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) =>
        TensorPrimitives.Multiply<double>(bundle.Sharpe1.Flat, vectors.Flat, result.Flat);

    /// <summary>A measure that falls linearly to zero at the edge of an asset's domain.</summary>
    public double Room(int asset, double position) =>
        byIndex[asset]?.Table.Room(position) ?? 1 + (At(Parameter.Bend)[asset] * position);

    /// <summary>The first node at which an asset has all but reached the edge of its domain. Both are −1 if the path stays well inside.</summary>
    public (int Node, int Asset) Edge(in Matrix path)
    {
        for (int node = 1; node < path.Rows; node++)
        {
            for (int i = 0; i < Count; i++)
            {
                if (Room(i, path[node, i]) < EdgeShare * Room(i, path[0, i]))
                {
                    return (node, i);
                }
            }
        }

        return (-1, -1);
    }

    /// <summary>Null for a built-in process.</summary>
    protected TabulatedAsset? TabulatedAt(int asset) => byIndex[asset];

    [MethodImpl(AggressiveInlining)]
    protected Row At(Parameter parameter) => Table[(int)parameter];

    private FactorForm FormOf(FactorModel factors)
    {
        var scratch = new Arena();
        double[] volatilities = [.. Enumerable.Range(0, Count).Select(factors.Volatility)];
        Matrix loadings = scratch.Matrix(Math.Max(1, factors.Loadings.Length), Count);
        foreach ((int factor, double[] loading) in factors.Loadings.Index())
        {
            TensorPrimitives.Divide<double>(loading, volatilities, loadings[factor]);
        }

        var form = new FactorForm(Arena, [.. Enumerable.Range(0, Count).Select(factors.SpecificShare)], loadings);
        GC.KeepAlive(scratch);
        return form;
    }

    private bool IsArithmetic(int asset) => At(Parameter.IsArithmetic)[asset] != 0;

    private void Tabulate(int i, StandardProcess process)
    {
        bool arithmetic = process.Elasticity == 0;
        bool logarithmic = process.Kind == ProcessKind.ExponentialOu;
        double power = Math.Abs(1 - process.Elasticity) < NearlyOne ? 0 : 1 - process.Elasticity;
        double origin = process.Reverts ? process.Level : 1;
        double scale = process.VolatilityAt(origin);
        double rate = FinancingRates[i];
        double relative = arithmetic ? scale : scale / origin;
        double constant = logarithmic ? 0 : process.Speed * process.Level;
        double growth = process.Drift - (logarithmic ? 0 : process.Speed) - rate;
        double bend = arithmetic ? 0 : power * relative;

        At(Parameter.Origin)[i] = origin;
        At(Parameter.InverseOrigin)[i] = arithmetic ? 0 : 1 / origin;
        At(Parameter.IsArithmetic)[i] = arithmetic ? 1 : 0;
        At(Parameter.InverseVolatility)[i] = 1 / relative;
        At(Parameter.Power)[i] = power;
        At(Parameter.Bend)[i] = bend;
        At(Parameter.InverseBend)[i] = bend == 0 ? 0 : 1 / bend;
        At(Parameter.Slope)[i] = process.Elasticity * relative;
        At(Parameter.Pull)[i] = arithmetic ? 0 : constant / scale;
        At(Parameter.LogRate)[i] = bend == 0 ? 0 : -process.Elasticity / power;
        At(Parameter.LinearRate)[i] = power == 0 ? -relative : 0;
        At(Parameter.Offset)[i] = ((arithmetic ? constant : 0) + (growth * origin)) / scale;
        At(Parameter.Gain)[i] = logarithmic ? -process.Speed : growth * power;
        At(Parameter.FinancingOffset)[i] = rate * origin / scale;
        At(Parameter.FinancingGain)[i] = rate * power;
    }
}
