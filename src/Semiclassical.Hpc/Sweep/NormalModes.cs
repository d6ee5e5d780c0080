using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

/// <summary>
/// The path's equations linearised at the assets' levels, in the basis V that uncouples them:
/// Vᵀρ⁻¹V = I and Vᵀ(Bρ⁻¹B − mΘρ⁻¹Θ)V = diag ω², where B = diag b′ and Θ = diag θ′.
/// </summary>
internal sealed unsafe class NormalModes
{
    private readonly Arena arena = new();

    public NormalModes(SeparableFrame frame)
    {
        int n = frame.Count;
        var scratch = new Arena();
        var level = new Coefficients(scratch, 1, n);
        frame.Evaluate(scratch.Matrix(1, n), level, higherDerivatives: false);
        LevelSharpe1 = arena.Vector(level.Sharpe1.Row(0));
        (ToModes, FromModes) = (arena.Matrix(n, n), arena.Matrix(n, n));
        Matrix stiffness = scratch.Matrix(n, n), product = scratch.Matrix(n, n), precision = frame.Precision;
        double* drift = level.Drift1[0];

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

        SquaredRate = arena.Vector([.. squares.Select(square => Math.Max(square, 0))]);
        AveragedPart = arena.Vector(n);
        Damping = arena.Vector(n);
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
            AveragedPart[mode] = Math.Min(SquaredRate[mode], TensorPrimitives.Dot<double>(product.Row(mode), stiffness.Row(mode)));
            Damping[mode] = Math.Max(0, -TensorPrimitives.Dot<double>(product.Row(mode), FromModes.Row(mode)));
        }

        GC.KeepAlive(scratch);
    }

    /// <summary>V.</summary>
    public Matrix ToModes { get; }

    /// <summary>Vᵀ.</summary>
    public Matrix FromModes { get; }

    /// <summary>ω².</summary>
    public double* SquaredRate { get; }

    /// <summary>The part of ω² that comes from the drift, which leapfrog averages over a step.</summary>
    public double* AveragedPart { get; }

    /// <summary>Each mode's −b′, which enters through p(T) = 0.</summary>
    public double* Damping { get; }

    public double* LevelSharpe1 { get; }

    public double FastestRate { get; }
}
