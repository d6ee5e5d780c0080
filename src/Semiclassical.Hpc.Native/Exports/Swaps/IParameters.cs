namespace Semiclassical.Hpc.Native;

/// <summary>A C struct of arrays that hold new parameters for a model. A null array keeps the model's own.</summary>
internal interface IParameters
{
    /// <summary>The struct's name in the header.</summary>
    static abstract string TypeName { get; }

    /// <summary>Its size when it was first released. Fields past a caller's size count as null.</summary>
    static abstract int FirstSize { get; }

    /// <summary>The model with these parameters. It shares no arena with the old one, since those belong to solvers.</summary>
    /// <exception cref="InvalidProblemException">The model is of another type, or a parameter is unusable.</exception>
    MarketModel ApplyTo(MarketModel model);

    /// <summary>A copy of a matrix, given a row at a time.</summary>
    protected static unsafe double[,] Matrix(double* values, int rows, int columns)
    {
        double[,] matrix = new double[rows, columns];
        fixed (double* first = matrix)
        {
            new ReadOnlySpan<double>(values, rows * columns).CopyTo(new(first, rows * columns));
        }

        return matrix;
    }
}
