namespace Semiclassical.Hpc;

/// <summary>
/// A separable model in Lamperti coordinates measured from each asset's level x₀. With β the elasticity, s = σ(x₀)/x₀ and
/// y = (x/x₀)^(1−β) = 1 + (1−β) s ξ, all six processes have θ = pull · (x/x₀)^(−β) + offset + gain · ξ,
/// so a register can hold any mix of them.
/// </summary>
internal abstract unsafe class SeparableFrame : Frame
{
    // Closer to 1 than this, an elasticity is 1: the power law's formulas would lose more digits than the rounding does.
    private const double NearlyOne = 1e-8;

    protected SeparableFrame(SeparableModel model, Investor investor, LinearAlgebra algebra)
        : base(model.Count, investor, algebra)
    {
        Covariance = Arena.Matrix(model.CorrelationMatrix);
        Precision = Invert(Covariance);
        Table = Arena.Matrix((int)Row.Count, Stride);
        for (int i = 0; i < Stride; i++)
        {
            if (i < Count)
            {
                Tabulate(i, (StandardProcess)model.Assets[i].Process);
            }
            else
            {
                At(Row.IsArithmetic)[i] = 1;
            }
        }
    }

    protected enum Row
    {
        Origin,
        InverseOrigin,
        IsArithmetic,
        InverseVolatility,
        Power,
        Bend,
        InverseBend,
        Slope,
        Pull,
        LogRate,
        LinearRate,
        Offset,
        Gain,
        CarryOffset,
        CarryGain,
        Count,
    }

    protected Matrix Table { get; }

    public static SeparableFrame Create(SeparableModel model, Investor investor, LinearAlgebra algebra) => Simd.Bits switch
    {
        512 => new SeparableFrame<Lanes512>(model, investor, algebra),
        256 => new SeparableFrame<Lanes256>(model, investor, algebra),
        _ => new SeparableFrame<Lanes128>(model, investor, algebra),
    };

    /// <summary>Evaluates the model at every row of a path. False if the path leaves the domain.</summary>
    public abstract bool Evaluate(in Matrix path, Coefficients table, bool higherDerivatives);

    public override double Price(int asset, double position)
    {
        double move = position / At(Row.InverseVolatility)[asset], power = At(Row.Power)[asset], origin = At(Row.Origin)[asset];
        return At(Row.IsArithmetic)[asset] != 0 ? origin + move : origin * (power == 0 ? Math.Exp(move) : Math.Pow(1 + (power * move), 1 / power));
    }

    public override double Scale(int asset, double price) =>
        (At(Row.IsArithmetic)[asset] != 0 ? 1 : price * Math.Pow(price / At(Row.Origin)[asset], -At(Row.Power)[asset])) / At(Row.InverseVolatility)[asset];

    public override double Nonlinearity(int asset, double position)
    {
        double bend = At(Row.Bend)[asset];
        return bend == 0 && At(Row.Pull)[asset] == 0 ? 0 : (Math.Abs(At(Row.Slope)[asset]) + Math.Abs(bend)) / (1 + (bend * position));
    }

    /// <summary>The asset whose position is nearest to the edge of its domain, or −1 if all are well inside.</summary>
    public int AssetAtEdge(in Matrix path)
    {
        (double nearest, int asset) = (0.01, -1);
        for (int node = 0; node < path.Rows; node++)
        {
            for (int i = 0; i < Count; i++)
            {
                double room = (1 + (At(Row.Bend)[i] * path[node, i])) / (1 + (At(Row.Bend)[i] * path[0, i]));
                (nearest, asset) = room < nearest ? (room, i) : (nearest, asset);
            }
        }

        return asset;
    }

    [MethodImpl(AggressiveInlining)]
    protected double* At(Row row) => Table[(int)row];

    private void Tabulate(int i, StandardProcess process)
    {
        bool arithmetic = process.Elasticity == 0, logarithmic = process.Kind == ProcessKind.ExponentialOu;
        double power = Math.Abs(1 - process.Elasticity) < NearlyOne ? 0 : 1 - process.Elasticity;
        double origin = process.Reverts ? process.Level : 1;
        double scale = process.VolatilityAt(origin), rate = Investor.Rate;
        double relative = arithmetic ? scale : scale / origin;
        double constant = logarithmic ? 0 : process.Speed * process.Level;
        double growth = process.Drift - (logarithmic ? 0 : process.Speed) - rate;
        double bend = arithmetic ? 0 : power * relative;

        At(Row.Origin)[i] = origin;
        At(Row.InverseOrigin)[i] = arithmetic ? 0 : 1 / origin;
        At(Row.IsArithmetic)[i] = arithmetic ? 1 : 0;
        At(Row.InverseVolatility)[i] = 1 / relative;
        At(Row.Power)[i] = power;
        At(Row.Bend)[i] = bend;
        At(Row.InverseBend)[i] = bend == 0 ? 0 : 1 / bend;
        At(Row.Slope)[i] = process.Elasticity * relative;
        At(Row.Pull)[i] = arithmetic ? 0 : constant / scale;
        At(Row.LogRate)[i] = bend == 0 ? 0 : -process.Elasticity / power;
        At(Row.LinearRate)[i] = power == 0 ? -relative : 0;
        At(Row.Offset)[i] = ((arithmetic ? constant : 0) + (growth * origin)) / scale;
        At(Row.Gain)[i] = logarithmic ? -process.Speed : growth * power;
        At(Row.CarryOffset)[i] = rate * origin / scale;
        At(Row.CarryGain)[i] = rate * power;
    }
}
