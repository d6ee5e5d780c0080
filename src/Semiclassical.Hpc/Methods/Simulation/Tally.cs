using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Sums over paths with the weights w = e^(m (R − centre)), from which S/κ = centre + log(mean w)/m and its gradient follow.</summary>
internal sealed class Tally(int assets, double coupling, double centre)
{
    private const int Scalars = 6;

    // The count, Σw, Σ(w − 1)/m, Σw², the edge paths and their Σw; then Σ w ∇R.
    private readonly double[] sums = new double[Scalars + assets];

    public double EffectiveSize => sums[1] * sums[1] / sums[3];

    public int EdgePaths => (int)sums[4];

    public double EdgeShare => sums[5] / sums[1];

    public void Add(Matrix results)
    {
        for (int path = 0; path < Bundle.Paths; path++)
        {
            double excess = results[0, path] - centre, weight = Math.Exp(coupling * excess), edge = results[1, path] == 0 ? 0 : 1;
            TensorPrimitives.Add<double>(sums.AsSpan(0, Scalars), [1, weight, Compounding.Grow(coupling, excess), weight * weight, edge, edge * weight], sums);

            // A path with no weight may have overflowed.
            for (int i = 0; i < assets && weight != 0; i++)
            {
                sums[Scalars + i] += weight * results[2 + i, path];
            }
        }
    }

    public static Tally Sum(IEnumerable<Tally> parts, Tally empty) => parts.Aggregate(empty, (total, part) =>
    {
        TensorPrimitives.Add<double>(total.sums, part.sums, total.sums);
        return total;
    });

    /// <summary>The reduced value, and then its gradient.</summary>
    public double[] Estimate() => [centre + Compounding.Shrink(coupling, sums[2] / sums[0], sums[1] / sums[0]), .. sums.Skip(Scalars).Select(sum => sum / sums[1])];
}
