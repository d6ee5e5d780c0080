using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Arithmetic on arrays, entry by entry. All but <see cref="AddTo"/> leave their arguments alone.</summary>
internal static class Vectors
{
    public static double[] Of(int length, Func<int, double> entry)
    {
        double[] vector = new double[length];
        for (int i = 0; i < length; i++)
        {
            vector[i] = entry(i);
        }

        return vector;
    }

    public static double[,] Table(int rows, int columns, Func<int, int, double> entry)
    {
        double[,] table = new double[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                table[row, column] = entry(row, column);
            }
        }

        return table;
    }

    public static double[] Pick(double[] vector, int[] places) => Of(places.Length, i => vector[places[i]]);

    /// <summary>The reverse of <see cref="Pick"/>, with zero at every other place.</summary>
    public static double[] Place(double[] picked, int[] places, int length)
    {
        double[] vector = new double[length];
        for (int i = 0; i < places.Length; i++)
        {
            vector[places[i]] = picked[i];
        }

        return vector;
    }

    public static double Dot(double[] first, double[] second) => TensorPrimitives.Dot<double>(first, second);

    public static double[] Subtract(double[] first, double[] second)
    {
        double[] difference = new double[first.Length];
        TensorPrimitives.Subtract<double>(first, second, difference);
        return difference;
    }

    public static double[] Multiply(double[] first, double[] second)
    {
        double[] product = new double[first.Length];
        TensorPrimitives.Multiply<double>(first, second, product);
        return product;
    }

    public static double[] Divide(double[] first, double[] second)
    {
        double[] quotient = new double[first.Length];
        TensorPrimitives.Divide<double>(first, second, quotient);
        return quotient;
    }

    public static double[] Scale(double[] vector, double factor)
    {
        double[] scaled = new double[vector.Length];
        TensorPrimitives.Multiply<double>(vector, factor, scaled);
        return scaled;
    }

    /// <summary>Adds a multiple of a vector to a sum.</summary>
    public static void AddTo(double[] sum, double factor, double[] vector) => TensorPrimitives.MultiplyAdd<double>(vector, factor, sum, sum);
}
