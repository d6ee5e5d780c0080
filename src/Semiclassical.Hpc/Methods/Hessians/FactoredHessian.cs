using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A factor model's P, as a diagonal and a term of low rank. Each mesh gives it with two shapes a step, but those are nearly dependent.
/// So a few of the finest mesh's are kept, every mesh's P is projected on them, and the projections are extrapolated.
/// </summary>
internal sealed class FactoredHessian
{
    // The columns that are sampled for the sizes of the rows.
    private const int LeastSample = 16;
    private const int SamplePerFactor = 2;

    private readonly Arena arena = new();
    private readonly FactorForm factors;
    private readonly double threshold;
    private readonly ShapedMatrix.Room room;
    private readonly MeshHessian[] meshes;
    private readonly Row sum;
    private readonly Row product;
    private readonly Row leverages;
    private int added;

    public FactoredHessian(FactorForm factors, Resolution resolution)
    {
        int mostShapes = Math.Min(resolution.MostShapes, factors.Count);
        this.factors = factors;
        threshold = resolution.Threshold;
        Matrix = new(arena, factors, mostShapes);
        room = Matrix.CreateRoom();
        meshes = [.. Enumerable.Range(0, Extrapolation<Lanes128>.Columns).Select(_ => new MeshHessian(factors, mostShapes))];
        sum = arena.Row(SaddleMatrix.BlockLength(mostShapes * factors.Rank));
        product = arena.Row(factors.Count);
        leverages = arena.Row([.. Enumerable.Range(0, factors.Count).Select(i => 1 - (factors.Own[i] * factors.InverseDiagonal(i)))]);
        Feedback = arena.Row(factors.Count);
    }

    /// <summary>Enough for ticks and trades.</summary>
    public static Resolution ForTicks => new(MostShapes: 8, Threshold: 3e-4);

    /// <summary>P. A lognormal book's is zero, with no shapes.</summary>
    public ShapedMatrix Matrix { get; }

    /// <summary>The diagonal of Pρ.</summary>
    public Row Feedback { get; }

    /// <summary>The share of the finest mesh's shapes that those kept leave out.</summary>
    public double Truncation { get; private set; }

    /// <summary>The share by which the diagonal term would change without the coarsest mesh.</summary>
    public double LastChange { get; private set; }

    public void Clear()
    {
        Matrix.ShapeCount = 0;
        Matrix.Own.Clear();
        Feedback.Clear();
        (Truncation, LastChange) = (0, 0);
    }

    /// <inheritdoc cref="MeshHessian.Set"/>
    public void Add(Row own, in Matrix shapes, in SaddleMatrix core, double sign)
    {
        // A new solve starts from the first slot, so that each slot keeps seeing meshes of one size.
        added = added > 0 && shapes.Rows > 2 * Latest(0).Steps ? added + 1 : 1;
        Latest(0).Set(own, shapes, core, sign);
    }

    /// <summary>Makes P from this many of the latest meshes, given its diagonal.</summary>
    public void Extrapolate(int count, Row diagonal)
    {
        Truncation = Latest(0).ChooseShapes(Matrix, threshold);
        int size = Matrix.ShapeCount * factors.Rank;
        Matrix projected = size > 0 ? sum.Reshape(0, size, size) : default;
        projected.Flat.Clear();
        Matrix.Own.Clear();
        product.Clear();
        for (int age = 0; age < count; age++)
        {
            double weight = Weight(age, count);
            TensorPrimitives.MultiplyAdd<double>(Latest(age).Own, weight, Matrix.Own, Matrix.Own);
            TensorPrimitives.MultiplyAdd<double>(Latest(age).Own, weight - Weight(age, count - 1), product, product);
            Latest(age).AddProjection(Matrix.Shapes, weight, projected);
        }

        Kernels.Symmetrise(projected, Matrix.Core);
        LastChange = Math.Abs(TensorPrimitives.MaxMagnitude<double>(product)) / (Math.Abs(TensorPrimitives.MaxMagnitude<double>(Matrix.Own)) + 1e-300);

        TensorPrimitives.Multiply<double>(diagonal, factors.Own, Feedback);
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            Multiply(factors.Loadings[factor], product);
            TensorPrimitives.MultiplyAdd<double>(factors.Loadings[factor], product, Feedback, Feedback);
        }
    }

    /// <summary>y = P x, for padded vectors that do not overlap.</summary>
    public void Multiply(Row x, Row y) => Matrix.Multiply(x, y, room);

    /// <summary>
    /// Estimates the sum of the magnitudes in each row of P, given its diagonal, from a sample of its columns. An asset is drawn in
    /// proportion to its leverage on the factors, so one that shares a factor with only a few others is sure to be.
    /// </summary>
    public void EstimateRowSums(Row diagonal, Row sums)
    {
        TensorPrimitives.Abs<double>(diagonal, sums);
        double perLeverage = (LeastSample + (SamplePerFactor * factors.Rank)) / (TensorPrimitives.Sum<double>(leverages) + 1e-300);
        double due = 0.5;
        for (int asset = 0; asset < sums.Length && Matrix.ShapeCount > 0; asset++)
        {
            double chance = Math.Min(perLeverage * leverages[asset], 1);
            due += chance;
            if (due >= 1)
            {
                due--;
                Row column = Column(asset);
                column[asset] = 0;
                TensorPrimitives.Abs<double>(column, column);
                TensorPrimitives.MultiplyAdd<double>(column, 1 / chance, sums, sums);
            }
        }
    }

    /// <summary>A column of P. It lasts until the next call.</summary>
    public Row Column(int asset)
    {
        product.Clear();
        Matrix.AddColumn(asset, 1, product, room);
        return product;
    }

    private MeshHessian Latest(int age) => meshes[(added - 1 - age) % meshes.Length];

    // A mesh's weight in the polynomial in h² through some of the latest, at zero step.
    private double Weight(int age, int count)
    {
        double Fineness(int which) => (double)Latest(which).Steps * Latest(which).Steps;

        double weight = age < count ? 1 : 0;
        for (int other = 0; other < count; other++)
        {
            weight *= other == age ? 1 : Fineness(age) / (Fineness(age) - Fineness(other));
        }

        return weight;
    }

    /// <summary>Shapes are kept until they leave out less than the threshold's share, or there are as many as may be.</summary>
    internal readonly record struct Resolution(int MostShapes, double Threshold);
}
