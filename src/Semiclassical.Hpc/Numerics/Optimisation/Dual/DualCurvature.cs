using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Newton's matrix for the dual, [A Cᵀ; C B] over the factors' prices and then the multipliers, with the prices eliminated.
/// Only the variables that move enter it, and gathering them is the one step that costs n f².
/// </summary>
internal sealed class DualCurvature<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Variables are gathered this many at a time, which stay in the nearest cache.</summary>
    private const int BlockRows = 64;

    /// <summary>This share of B's diagonal is added to it, so that rounding cannot leave the difference indefinite.</summary>
    private const double Cancellation = 1e-14;

    private readonly ConvexProgram program;
    private readonly SplitHessian hessian;
    private readonly DualLimits limits;
    private readonly Matrix block;
    private readonly Matrix whole;

    // U, where A = UᵀU, and then the rows of C U⁻¹.
    private readonly Matrix factor;
    private readonly Matrix coupling;

    public DualCurvature(Arena arena, ConvexProgram program, SplitHessian hessian, DualLimits limits)
    {
        this.program = program;
        this.hessian = hessian;
        this.limits = limits;
        int size = hessian.Rank + limits.Count;
        block = arena.Matrix(BlockRows, size);
        whole = arena.Matrix(size, size);
        factor = arena.Matrix(hessian.Rank, hessian.Rank);
        coupling = arena.Matrix(limits.Count, hessian.Rank);
        Reduced = arena.Matrix(limits.Count, limits.Count);
    }

    /// <summary>B − C A⁻¹Cᵀ: the curvature in the multipliers when the prices follow them. It may be singular.</summary>
    public Matrix Reduced { get; }

    /// <summary>Builds the matrix at some responses. False if it overflows.</summary>
    public bool Build(Responses<V> responses, Row prices, double aversion)
    {
        Gather(responses);
        AddFactorTerms(prices, aversion);
        int rank = hessian.Rank;
        for (int k = 0; k < rank; k++)
        {
            whole[k].Span[..rank].CopyTo(factor[k]);
        }

        if (!LinearAlgebra.Managed.Cholesky(factor))
        {
            return false;
        }

        for (int limit = 0; limit < limits.Count; limit++)
        {
            whole[rank + limit].Span[..rank].CopyTo(coupling[limit]);
            Kernels.SolveTransposed(factor, coupling[limit]);
            for (int other = 0; other <= limit; other++)
            {
                double explained = Rows<V>.Dot(coupling[limit], coupling[other]);
                Reduced[limit, other] = Reduced[other, limit] = whole[rank + limit, rank + other] - explained;
            }

            Reduced[limit, limit] += Cancellation * whole[rank + limit, rank + limit];
        }

        return true;
    }

    /// <summary>Begins a step. It spends the prices' gradient, and moves the limits' values to where the prices alone would take them.</summary>
    public void Eliminate(Row priceGradient, Row values)
    {
        Kernels.SolveTransposed(factor, priceGradient);
        for (int limit = 0; limit < limits.Count; limit++)
        {
            values[limit] -= Rows<V>.Dot(coupling[limit], priceGradient);
        }
    }

    /// <summary>Turns the gradient that <see cref="Eliminate"/> spent into the prices' step, given the multipliers'.</summary>
    public void Substitute(Row multiplierStep, Row priceStep)
    {
        for (int limit = 0; limit < limits.Count; limit++)
        {
            Rows<V>.AddScaled(priceStep, -multiplierStep[limit], coupling[limit], priceStep);
        }

        for (int k = hessian.Rank - 1; k >= 0; k--)
        {
            double known = TensorPrimitives.Dot<double>(factor[k].Span[(k + 1)..], priceStep.Span[(k + 1)..]);
            priceStep[k] = (priceStep[k] - known) / factor[k, k];
        }
    }

    // Σ slope j jᵀ, where j is the derivative of the factors' exposures and of the limits in one variable.
    [MethodImpl(AggressiveOptimization)]
    private void Gather(Responses<V> responses)
    {
        whole.Flat.Clear();
        int filled = 0;
        for (int i = 0; i < program.Count; i++)
        {
            if (responses.Slopes[i] > 0)
            {
                WriteDerivatives(i, responses.X[i], Math.Sqrt(responses.Slopes[i]), block[filled++]);
            }

            if (filled == BlockRows || (filled > 0 && i == program.Count - 1))
            {
                var gathered = MatrixOf<V>.Over(block.Slice(0, filled));
                Symmetric<V>.Multiply(gathered.Transposed, gathered, MatrixOf<V>.Over(whole), accumulate: true);
                filled = 0;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void WriteDerivatives(int i, double x, double scale, Row row)
    {
        Row loadings = hessian.ByVariable[i];
        for (int k = 0; k < loadings.Length; k += V.Count)
        {
            row.Store(k, V.All(scale) * loadings.Load<V>(k));
        }

        int first = loadings.Length;
        row[first + ConvexProgram.AbsoluteRow] = Math.CopySign(scale, x) * program.Coefficients[ConvexProgram.AbsoluteRow, i];
        for (int linear = 1; linear < program.RowCount; linear++)
        {
            row[first + linear] = scale * program.Coefficients[linear, i];
        }

        row[first + limits.Distance] = Math.CopySign(scale, x - program.Anchor[i]) * program.DistanceWeights[i];
        row[first + limits.Variance] = scale * hessian.Own[i] * (x - program.Centre[i]);
    }

    // The curvature of |prices|² / (2 aversion).
    private void AddFactorTerms(Row prices, double aversion)
    {
        int variance = hessian.Rank + limits.Variance;
        for (int k = 0; k < hessian.Rank; k++)
        {
            double exposure = prices[k] / aversion;
            whole[k, k] += 1 / aversion;
            whole[variance, k] -= exposure / aversion;
            whole[variance, variance] += exposure * exposure / aversion;
        }
    }
}
