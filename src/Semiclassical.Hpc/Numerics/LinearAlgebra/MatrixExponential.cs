using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Scaling and squaring of a Taylor polynomial. It squares e^A − I, so that small entries keep their digits.</summary>
internal sealed class MatrixExponential(Arena arena, int size, LinearAlgebra algebra)
{
    // At a norm of 1/4 the first term left out is below 1e-17 of the first one kept.
    private const int Degree = 12;

    private readonly Matrix product = arena.Matrix(size, size);

    /// <summary>result = e^a. False if a is not finite.</summary>
    public bool Compute(Matrix a, Matrix result)
    {
        double norm = 0;
        for (int i = 0; i < size; i++)
        {
            norm = Math.Max(norm, TensorPrimitives.SumOfMagnitudes<double>(a[i]));
        }

        if (!double.IsFinite(norm))
        {
            return false;
        }

        int squarings = norm > 0.25 ? Math.ILogB(norm) + 3 : 0;
        result.Clear();
        for (int term = Degree; term > 0; term--)
        {
            algebra.Multiply(a, result, product);
            for (int i = 0; i < size; i++)
            {
                TensorPrimitives.AddMultiply<double>(product[i], a[i], Math.ScaleB(1.0 / term, -squarings), result[i]);
            }
        }

        for (; squarings > 0; squarings--)
        {
            algebra.Multiply(result, result, product);
            result.Set(product, 2, result);
        }

        result.AddToDiagonal(1);
        return true;
    }
}
