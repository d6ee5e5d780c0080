using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Draws a year's noise in ξ, by the Cholesky factor of its covariance with the assets in a given order.
/// A factor model gets the same draws as its dense twin, from that factor's generators, in n f a draw.
/// </summary>
internal sealed class OrderedShocks
{
    private const int Seed = 1;

    private readonly int[] order;
    private readonly Row draws;
    private readonly Row scratch;
    private readonly FactorForm? factors;

    // The upper factor of a dense covariance. With factors, a row for each asset: its loadings, and what its own draw tells of them.
    private readonly Matrix root;
    private readonly Matrix loadings;
    private readonly Matrix gains;
    private readonly Row pivots;
    private readonly Row known;
    private NormalStream normals = new(Seed, stream: 0);

    public OrderedShocks(Arena arena, Frame frame, Matrix covariance, int[] order)
    {
        int n = order.Length;
        this.order = order;
        draws = arena.Row(Simd.Pad(n));
        scratch = arena.Row(Simd.Pad(n));
        factors = frame.Factors;
        if (factors is null)
        {
            root = arena.Matrix(n, n);
            FactorDense(frame, covariance);
            return;
        }

        loadings = arena.Matrix(n, factors.Rank);
        gains = arena.Matrix(n, factors.Rank);
        pivots = arena.Row(n);
        known = arena.Row(factors.Rank);
        Kernels.Transpose(factors.Loadings, loadings);
        FactorByGenerators(factors, arena.Matrix(factors.Rank, factors.Rank));
    }

    /// <summary>Writes the next draw, in the model's own order.</summary>
    public void Next(Row shock)
    {
        normals.Fill(draws, scratch);
        if (factors is null)
        {
            Kernels.RowTimes(draws, root, scratch);
        }

        known.Clear();
        foreach ((int place, int i) in order.Index())
        {
            if (factors is null)
            {
                shock[i] = scratch[place];
                continue;
            }

            shock[i] = TensorPrimitives.Dot<double>(loadings[i], known) + (pivots[i] * draws[place]);
            TensorPrimitives.MultiplyAdd<double>(gains[i], draws[place], known, known);
        }
    }

    private void FactorDense(Frame frame, Matrix covariance)
    {
        for (int row = 0; row < order.Length; row++)
        {
            for (int column = 0; column < order.Length; column++)
            {
                root[row, column] = covariance[order[row], order[column]];
            }
        }

        frame.Factorise(root, root);
        root.ClearBelowDiagonal();
    }

    // Each asset's draw is news about the factors, and shrinks what is still unknown of them.
    private void FactorByGenerators(FactorForm form, Matrix unknown)
    {
        unknown.SetIdentity();
        foreach (int i in order)
        {
            Row gain = gains[i];
            Kernels.RowTimes(loadings[i], unknown, gain);
            pivots[i] = Math.Sqrt(form.Own[i] + Math.Max(TensorPrimitives.Dot<double>(loadings[i], gain), 0));
            TensorPrimitives.Divide<double>(gain, pivots[i], gain);
            for (int factor = 0; factor < form.Rank; factor++)
            {
                Rows<Lanes128>.AddScaled(unknown[factor], -gain[factor], gain, unknown[factor]);
            }
        }
    }
}
