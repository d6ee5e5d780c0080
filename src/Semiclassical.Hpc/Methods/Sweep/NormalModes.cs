using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The path's equations linearised at the assets' levels, in the basis V that uncouples them:
/// Vᵀρ⁻¹V = I and Vᵀ(Bρ⁻¹B − mΘρ⁻¹Θ)V = diag ω², where B = diag b′ and Θ = diag θ′.
/// </summary>
internal sealed class NormalModes
{
    private readonly Arena arena = new();

    public NormalModes(SeparableFrame frame)
    {
        int n = frame.Count;
        var scratch = new Arena();
        var level = new Coefficients(scratch, 1, n);
        frame.Evaluate(scratch.Matrix(1, n), level, higherDerivatives: false);
        LevelSharpe1 = arena.Row(level.Sharpe1[0]);
        (ToModes, FromModes) = (arena.Matrix(n, n), arena.Matrix(n, n));
        Matrix stiffness = scratch.Matrix(n, n), product = scratch.Matrix(n, n), precision = frame.Precision;
        Row drift = level.Drift1[0];

        frame.Covariance.CopyTo(FromModes);
        frame.Algebra.Cholesky(FromModes);
        FromModes.ClearBelowDiagonal();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                stiffness[i, j] = precision[i, j] * ((drift[i] * drift[j]) - (frame.Investor.Coupling * LevelSharpe1[i] * LevelSharpe1[j]));
            }
        }

        Kernels.Transpose(FromModes, ToModes);
        frame.Algebra.Multiply(FromModes, stiffness, product);
        frame.Algebra.MultiplySymmetric(product, ToModes, stiffness);
        double[] squares = SymmetricEigen.Decompose(stiffness, FromModes);
        Kernels.Transpose(FromModes, ToModes);
        FastestRate = Math.Sqrt(squares.Max(Math.Abs));

        SquaredRate = arena.Row([.. squares.Select(square => Math.Max(square, 0))]);
        AveragedPart = arena.Row(n);
        Damping = arena.Row(n);
        for (int mode = 0; mode < n; mode++)
        {
            for (int i = 0; i < n; i++)
            {
                stiffness[mode, i] = FromModes[mode, i] * drift[i];
            }
        }

        frame.Algebra.Multiply(stiffness, precision, product);
        for (int mode = 0; mode < n; mode++)
        {
            AveragedPart[mode] = Math.Min(SquaredRate[mode], TensorPrimitives.Dot<double>(product[mode], stiffness[mode]));
            Damping[mode] = Math.Max(0, -TensorPrimitives.Dot<double>(product[mode], FromModes[mode]));
        }

        GC.KeepAlive(scratch);
    }

    /// <summary>V.</summary>
    public Matrix ToModes { get; }

    /// <summary>Vᵀ.</summary>
    public Matrix FromModes { get; }

    /// <summary>ω².</summary>
    public Row SquaredRate { get; }

    /// <summary>The part of ω² that comes from the drift, which leapfrog averages over a step.</summary>
    public Row AveragedPart { get; }

    /// <summary>Each mode's −b′, which enters through p(T) = 0.</summary>
    public Row Damping { get; }

    public Row LevelSharpe1 { get; }

    public double FastestRate { get; }
}
