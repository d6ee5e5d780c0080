using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A symmetric matrix diag(own) + Zᵀ M Z. Each row of Z is the elementwise product of one of a few vectors, the shapes, and one of a
/// <see cref="FactorForm"/>'s whitened factors, so Z is never stored. A product takes 4 n f flops a shape.
/// Readers may race with a writer: they then get wrong numbers, but stay within its storage.
/// </summary>
internal sealed class ShapedMatrix(Arena arena, FactorForm factors, int mostShapes)
{
    private readonly Matrix shapes = arena.Matrix(mostShapes, factors.Count);
    private readonly Row core = arena.Row(SaddleMatrix.BlockLength(mostShapes * factors.Rank));

    public Row Own { get; } = arena.Row(factors.Count);

    public int MostShapes => mostShapes;

    /// <summary>How many shapes are in use. With none the matrix is diagonal.</summary>
    public int ShapeCount { get; set; }

    /// <summary>A row a shape.</summary>
    public Matrix Shapes => shapes.Slice(0, ShapeCount);

    /// <summary>M. Its rows and columns run over the factors, shape by shape.</summary>
    public Matrix Core => CoreOf(ShapeCount);

    /// <summary>The room that one thread's products need.</summary>
    public Room CreateRoom() => new(new Arena(), factors, mostShapes);

    /// <summary>y = the matrix times x, for padded vectors that do not overlap.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Multiply(Row x, Row y, Room room)
    {
        int count = ShapeCount;
        TensorPrimitives.Multiply<double>(Own, x, y);
        for (int shape = 0; shape < count; shape++)
        {
            TensorPrimitives.Multiply<double>(shapes[shape], x, room.ByColumn[shape]);
        }

        if (count > 0)
        {
            Kernels.Multiply(1, room.ByColumn.Slice(0, count), factors.WhitenedByColumn, room.ByFactor.Slice(0, count), accumulate: false);
            AddResponse(count, y, room);
        }
    }

    /// <summary>Adds a multiple of one of its columns to a vector, at half the cost of a product.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddColumn(int column, double multiple, Row y, Room room)
    {
        int count = ShapeCount;
        y[column] += multiple * Own[column];
        for (int shape = 0; shape < count; shape++)
        {
            TensorPrimitives.Multiply<double>(factors.WhitenedByColumn[column], multiple * shapes[shape, column], room.ByFactor[shape]);
        }

        if (count > 0)
        {
            AddResponse(count, y, room);
        }
    }

    /// <summary>Writes a row of Z.</summary>
    public void WriteRow(int row, Row entries) =>
        TensorPrimitives.Multiply<double>(shapes[row / factors.Rank], factors.Whitened[row % factors.Rank], entries);

    /// <summary>Copies it to another of the same factors.</summary>
    public void CopyTo(ShapedMatrix other)
    {
        other.ShapeCount = ShapeCount;
        Own.CopyTo(other.Own);
        Shapes.CopyTo(other.Shapes);
        Core.Flat.CopyTo(other.Core.Flat);
    }

    private Matrix CoreOf(int count) => count == 0 ? default : core.Reshape(0, count * factors.Rank, count * factors.Rank);

    // y += Zᵀ M z, where the room holds z by factor.
    [MethodImpl(AggressiveOptimization)]
    private void AddResponse(int count, Row y, Room room)
    {
        int rank = factors.Rank;
        Matrix byFactor = room.ByFactor.Slice(0, count);
        Matrix byColumn = room.ByColumn.Slice(0, count);
        for (int shape = 0; shape < count; shape++)
        {
            byFactor[shape].CopyTo(room.Inputs.Slice(shape * rank, rank));
        }

        Kernels.RowTimes(room.Inputs, CoreOf(count), room.Outputs);
        Kernels.Multiply(1, room.Outputs.Reshape(0, count, rank, stride: rank), factors.Whitened, byColumn, accumulate: false);
        for (int shape = 0; shape < count; shape++)
        {
            TensorPrimitives.MultiplyAdd<double>(shapes[shape], byColumn[shape], y, y);
        }
    }

    /// <summary>Scratch: two matrices with a row a shape, and two vectors with an entry for each row of Z.</summary>
    internal sealed class Room(Arena arena, FactorForm factors, int shapes)
    {
        public Arena Owner { get; } = arena;

        public Matrix ByColumn { get; } = arena.Matrix(shapes, factors.Count);

        public Matrix ByFactor { get; } = arena.Matrix(shapes, factors.Rank);

        public Row Inputs { get; } = arena.Row(shapes * factors.Rank);

        public Row Outputs { get; } = arena.Row(shapes * factors.Rank);
    }
}
