namespace Semiclassical.Hpc.Native;

/// <summary>A C struct of arrays that hold new parameters for a model. A null array keeps the model's own.</summary>
internal interface IParameters
{
    /// <summary>The struct's name in the header.</summary>
    static abstract string TypeName { get; }

    /// <summary>The model with these parameters. It shares no arena with the old one, since those belong to solvers.</summary>
    /// <exception cref="InvalidProblemException">The model is of another type, or a parameter is unusable.</exception>
    MarketModel ApplyTo(MarketModel model);

    /// <summary>A copy of n × n values, given a row at a time.</summary>
    protected static unsafe double[,] Square(double* values, int n)
    {
        double[,] matrix = new double[n, n];
        fixed (double* first = matrix)
        {
            new ReadOnlySpan<double>(values, n * n).CopyTo(new(first, n * n));
        }

        return matrix;
    }
}
