using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Turns one step's response to the levels, α βᵀ, into continuous time, through the modes that each revert at a speed of their own.
/// </summary>
internal sealed class Modes
{
    private static readonly double LeastMemory = Math.Exp(-SpeedPrior.FastestPerStep);

    /// <param name="years">The length of a step.</param>
    public Modes(IReadOnlyList<Relation> relations, int assets, double years)
    {
        Plain identity = Plain.Build.DenseIdentity(assets);
        if (relations.Count == 0)
        {
            Response = Plain.Build.Dense(assets, assets);
            ToRate = identity / years;
            ToNoise = identity;
            return;
        }

        Plain alpha = Plain.Build.DenseOfColumnArrays(relations.Select(relation => relation.Adjustments));
        Plain beta = Plain.Build.DenseOfColumnArrays(relations.Select(relation => relation.Weights));
        var modes = beta.TransposeThisAndMultiply(alpha).ToComplex().Evd();
        Complex[] changes = [.. modes.EigenValues];
        Complex[] decays = Array.ConvertAll(changes, change => -Complex.Log(IsTooFast(change) ? LeastMemory : 1 + change));

        // A function of α βᵀ that is 1 at zero, from its values on the modes.
        Plain Function(Func<Complex, Complex, Complex> value)
        {
            Complex[] slopes = [.. changes.Zip(decays, (change, decay) => (value(change, decay) - 1) / change)];
            Plain inner = (modes.EigenVectors * CreateMatrix.DenseOfDiagonalArray(slopes) * modes.EigenVectors.Inverse()).Real();
            return identity + (alpha * inner).TransposeAndMultiply(beta);
        }

        Response = alpha.TransposeAndMultiply(beta);
        ToRate = Function((change, decay) => -decay / change) / years;
        ToNoise = Function((_, decay) => Complex.Sqrt(2 * decay / (1 - Complex.Exp(-2 * decay))));
        HalfLives = [.. decays.Select(decay => decay.Real > 0 ? years * Math.Log(2) / decay.Real : double.PositiveInfinity).Order()];
        AnyIsTooFast = changes.Any(IsTooFast);
    }

    /// <summary>α βᵀ.</summary>
    public Plain Response { get; }

    /// <summary>Turns an expected change over a step into the drift at its start.</summary>
    public Plain ToRate { get; }

    /// <summary>Scales each mode's noise up by what reversion removes within a step.</summary>
    public Plain ToNoise { get; }

    /// <summary>In years, shortest first; infinite for a mode that grows.</summary>
    public double[] HalfLives { get; } = [];

    public bool AnyIsTooFast { get; }

    private static bool IsTooFast(Complex change) => (1 + change).Magnitude < LeastMemory || (1 + change).Real <= 0;
}
