using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// How the traded assets stand in for the signals under one covariance. A signal's ratios G = C_xx⁻¹ C_xs are the holdings whose
/// noise comes nearest to its own, and R = C_ss − C_sx G is the noise that no holdings match. With no signals it does nothing.
/// </summary>
internal sealed class SignalHedge(Arena arena, int count, int[] signals)
{
    /// <summary>A row for each signal, in their order, and a column for each asset. The signals' columns are zero.</summary>
    public Matrix Ratios { get; } = arena.Matrix(signals.Length, count);

    /// <summary>Gives the signals the rows and columns of the identity, so that a factorisation sees the traded block alone.</summary>
    public void MaskSignals(Matrix covariance)
    {
        foreach (int signal in signals)
        {
            covariance[signal].Clear();
            for (int i = 0; i < count; i++)
            {
                covariance[i, signal] = i == signal ? 1 : 0;
            }
        }
    }

    public void ClearSignals(Row values)
    {
        foreach (int signal in signals)
        {
            values[signal] = 0;
        }
    }

    /// <summary>Finds the ratios, given the Cholesky factor of the masked covariance.</summary>
    public void Update(Matrix covariance, Matrix tradedFactor)
    {
        for (int s = 0; s < signals.Length; s++)
        {
            covariance[signals[s]].CopyTo(Ratios[s]);
            ClearSignals(Ratios[s]);
            Kernels.SolveFactored(tradedFactor, Ratios[s]);
        }
    }

    /// <summary>Writes M = C + κ C_xᵀ C_xx⁻¹ C_x, as kC − κR, which is exactly zero where it should be for CARA.</summary>
    public void WriteMass(Matrix covariance, Investor investor, Matrix mass)
    {
        covariance.CopyTo(mass);
        mass.Scale(investor.K);
        for (int s = 0; s < signals.Length; s++)
        {
            for (int t = 0; t <= s; t++)
            {
                double unmatched = covariance[signals[s], signals[t]] - TensorPrimitives.Dot<double>(Ratios[s], covariance[signals[t]]);
                mass[signals[s], signals[t]] -= investor.Kappa * unmatched;
                mass[signals[t], signals[s]] = mass[signals[s], signals[t]];
            }
        }
    }

    /// <summary>Adds a multiple of the holdings that match a gradient's signal entries. The two rows may be the same.</summary>
    public void AddMatching(Row gradient, double factor, Row holdings)
    {
        for (int s = 0; s < signals.Length; s++)
        {
            TensorPrimitives.MultiplyAdd<double>(Ratios[s], factor * gradient[signals[s]], holdings, holdings);
        }
    }

    /// <summary>Turns ∇S into C_xx⁻¹ C_x ∇S, with zeros at the signals.</summary>
    public void ToHedge(Row gradient)
    {
        AddMatching(gradient, 1, gradient);
        ClearSignals(gradient);
    }

    /// <summary>Turns bounds on the errors of ∇S into bounds on those of its hedge.</summary>
    public void ToHedgeErrors(Row errors)
    {
        for (int s = 0; s < signals.Length; s++)
        {
            double error = errors[signals[s]];
            for (int i = 0; i < count; i++)
            {
                errors[i] += error * Math.Abs(Ratios[s, i]);
            }
        }

        ClearSignals(errors);
    }
}
