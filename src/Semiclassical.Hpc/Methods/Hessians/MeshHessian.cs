using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A copy of one mesh's P, in the form that the factor passes give it. It grows to suit the mesh.</summary>
internal sealed class MeshHessian(FactorForm factors, int mostShapes)
{
    private Storage storage = null!;
    private double sign;

    public int Steps { get; private set; }

    public Row Own => storage.Own;

    private SaddleMatrix Core => SaddleMatrix.In(storage.Core, Steps * factors.Rank);

    /// <summary>Takes a mesh's P = diag(own) + sign × Zᵀ C Z. The shapes of the core's two blocks alternate.</summary>
    public void Set(Row own, in Matrix shapes, in SaddleMatrix core, double coreSign)
    {
        Steps = shapes.Rows / 2;
        sign = coreSign;
        if (storage is null || storage.Steps < Steps)
        {
            storage = new(new Arena(), factors, mostShapes, Steps);
        }

        own.CopyTo(storage.Own);
        shapes.Flat.CopyTo(storage.Shapes.Flat);
        core.First.Flat.CopyTo(Core.First.Flat);
        core.Cross.Flat.CopyTo(Core.Cross.Flat);
        core.Second.Flat.CopyTo(Core.Second.Flat);
    }

    /// <summary>
    /// Gives a matrix orthonormal shapes that span these, by Gram-Schmidt on whichever has most left. Returns the share that they leave out.
    /// </summary>
    public double ChooseShapes(ShapedMatrix matrix, double threshold)
    {
        Matrix left = storage.Residuals.Slice(0, 2 * Steps);
        storage.Shapes.Slice(0, left.Rows).Flat.CopyTo(left.Flat);
        (double whole, int largest) = Measure(left);
        double share = whole > 0 ? 1 : 0;
        for (matrix.ShapeCount = 0; share > threshold && matrix.ShapeCount < matrix.MostShapes;)
        {
            matrix.ShapeCount++;
            Row shape = matrix.Shapes[matrix.ShapeCount - 1];
            TensorPrimitives.Multiply<double>(left[largest], 1 / TensorPrimitives.Norm<double>(left[largest]), shape);
            for (int row = 0; row < left.Rows; row++)
            {
                TensorPrimitives.MultiplyAdd<double>(shape, -TensorPrimitives.Dot<double>(shape, left[row]), left[row], left[row]);
            }

            (double rest, largest) = Measure(left);
            share = Math.Sqrt(rest / whole);
        }

        return share;
    }

    /// <summary>Adds a multiple of its core, as other orthonormal shapes see it, to a matrix whose symmetric part is to be taken.</summary>
    public void AddProjection(in Matrix shapes, double multiple, in Matrix sum)
    {
        if (shapes.Rows == 0)
        {
            return;
        }

        Matrix first = storage.Overlaps.Slice(0, shapes.Rows).Band(0, Steps);
        Matrix second = storage.Overlaps.Slice(mostShapes, shapes.Rows).Band(0, Steps);
        for (int shape = 0; shape < shapes.Rows; shape++)
        {
            for (int j = 0; j < Steps; j++)
            {
                first[shape, j] = TensorPrimitives.Dot<double>(shapes[shape], storage.Shapes[2 * j]);
                second[shape, j] = TensorPrimitives.Dot<double>(shapes[shape], storage.Shapes[(2 * j) + 1]);
            }
        }

        AddBlock(sign * multiple, first, Core.First, first, sum);
        AddBlock(2 * sign * multiple, first, Core.Cross, second, sum);
        AddBlock(sign * multiple, second, Core.Second, second, sum);
    }

    // The sum of the squares, and the row with most of it.
    private static (double Total, int Largest) Measure(in Matrix rows)
    {
        (double total, double most, int largest) = (0, 0, 0);
        for (int row = 0; row < rows.Rows; row++)
        {
            double squares = TensorPrimitives.SumOfSquares<double>(rows[row]);
            (most, largest) = squares > most ? (squares, row) : (most, largest);
            total += squares;
        }

        return (total, largest);
    }

    // A step's or a shape's rows, one for each factor, as a single long row. A product then mixes steps and leaves factors alone.
    private Matrix Joined(in Matrix matrix) => matrix.Flat.Reshape(0, matrix.Rows / factors.Rank, factors.Rank * matrix.Stride);

    private void AddBlock(double multiple, in Matrix rowOverlaps, in Matrix block, in Matrix columnOverlaps, in Matrix sum)
    {
        Matrix half = storage.Half.Reshape(0, sum.Rows, block.Columns);
        Matrix turned = storage.Turned.Reshape(0, block.Columns, sum.Rows);
        Kernels.Multiply(1, rowOverlaps, Joined(block), Joined(half), accumulate: false);
        Kernels.Transpose(half, turned);
        Kernels.Multiply(multiple, columnOverlaps, Joined(turned), Joined(sum), accumulate: true);
    }

    private sealed class Storage(Arena arena, FactorForm factors, int mostShapes, int steps)
    {
        public Arena Owner { get; } = arena;

        public int Steps { get; } = steps;

        public Row Own { get; } = arena.Row(factors.Count);

        public Matrix Shapes { get; } = arena.Matrix(2 * steps, factors.Count);

        public Matrix Residuals { get; } = arena.Matrix(2 * steps, factors.Count);

        public Row Core { get; } = arena.Row(checked(3 * SaddleMatrix.BlockLength(steps * factors.Rank)));

        public Matrix Overlaps { get; } = arena.Matrix(2 * mostShapes, steps);

        public Row Half { get; } = arena.Row(Simd.Pad(mostShapes * factors.Rank) * Simd.Pad(steps * factors.Rank));

        public Row Turned { get; } = arena.Row(Simd.Pad(mostShapes * factors.Rank) * Simd.Pad(steps * factors.Rank));
    }
}
