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

    public NormalModes(Frame frame, Row sharpe1, Row drift1)
    {
        int n = frame.Count;
        var scratch = new Arena();
        ToModes = arena.Matrix(n, n);
        FromModes = arena.Matrix(n, n);
        AveragedPart = arena.Row(n);
        Damping = arena.Row(n);

        Matrix stiffness = scratch.Matrix(n, n);
        Matrix product = scratch.Matrix(n, n);
        WriteStiffness(frame, sharpe1, drift1, stiffness);
        double[] squares = Diagonalise(frame, stiffness, product);
        FastestRate = Math.Sqrt(squares.Max(Math.Abs));
        SquaredRate = arena.Row([.. squares.Select(square => Math.Max(square, 0))]);
        ProjectDrift(frame, drift1, stiffness, product);
        GC.KeepAlive(scratch);
    }

    /// <summary>V.</summary>
    public Matrix ToModes { get; }

    /// <summary>Vᵀ.</summary>
    public Matrix FromModes { get; }

    /// <summary>ω².</summary>
    public Row SquaredRate { get; }

    /// <summary>The part of ω² that comes from the drift, which leapfrog averages over a step. The midpoint rule averages all of it.</summary>
    public Row AveragedPart { get; }

    /// <summary>Each mode's −b′, which enters through p(T) = 0.</summary>
    public Row Damping { get; }

    public double FastestRate { get; }

    /// <summary>
    /// The share by which rounding ρ⁻¹ to single precision changes the fastest mode's mass, times that mode's share of all the ω².
    /// It is large where high correlations are all alike, so that they all round the same way.
    /// </summary>
    public double SinglePrecisionBias(Matrix precision)
    {
        int fastest = TensorPrimitives.IndexOfMax<double>(SquaredRate);
        Row mode = FromModes[fastest];
        double change = 0;
        for (int i = 0; i < mode.Length; i++)
        {
            for (int j = 0; j < mode.Length; j++)
            {
                change += mode[i] * mode[j] * ((float)precision[i, j] - precision[i, j]);
            }
        }

        return Math.Abs(change) * SquaredRate[fastest] / (TensorPrimitives.Sum<double>(SquaredRate) + 1e-300);
    }

    // Bρ⁻¹B − mΘρ⁻¹Θ.
    private static void WriteStiffness(Frame frame, Row sharpe1, Row drift1, Matrix stiffness)
    {
        for (int i = 0; i < frame.Count; i++)
        {
            for (int j = 0; j < frame.Count; j++)
            {
                double potential = frame.Investor.Coupling * sharpe1[i] * sharpe1[j];
                stiffness[i, j] = frame.Precision[i, j] * ((drift1[i] * drift1[j]) - potential);
            }
        }
    }

    // With ρ = UᵀU, the modes are Uᵀ times the eigenvectors of U (stiffness) Uᵀ. Writes them, and returns the eigenvalues.
    private double[] Diagonalise(Frame frame, Matrix stiffness, Matrix product)
    {
        frame.Covariance.CopyTo(FromModes);
        frame.Algebra.Cholesky(FromModes);
        FromModes.ClearBelowDiagonal();
        Kernels.Transpose(FromModes, ToModes);
        frame.Algebra.Multiply(FromModes, stiffness, product);
        frame.Algebra.MultiplySymmetric(product, ToModes, stiffness);
        double[] squares = SymmetricEigen.Decompose(stiffness, FromModes);
        Kernels.Transpose(FromModes, ToModes);
        return squares;
    }

    // The diagonals of VᵀBρ⁻¹BV and −VᵀBρ⁻¹V.
    private void ProjectDrift(Frame frame, Row drift1, Matrix drifted, Matrix weighted)
    {
        for (int mode = 0; mode < frame.Count; mode++)
        {
            TensorPrimitives.Multiply<double>(FromModes[mode], drift1, drifted[mode]);
        }

        frame.Algebra.Multiply(drifted, frame.Precision, weighted);
        for (int mode = 0; mode < frame.Count; mode++)
        {
            AveragedPart[mode] = Math.Min(SquaredRate[mode], TensorPrimitives.Dot<double>(weighted[mode], drifted[mode]));
            Damping[mode] = Math.Max(0, -TensorPrimitives.Dot<double>(weighted[mode], FromModes[mode]));
        }
    }
}
