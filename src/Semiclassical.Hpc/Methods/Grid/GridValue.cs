namespace Semiclassical.Hpc.Methods;

/// <summary>The reduced value on one grid, and the rate at which it grows with the time left. Reading it allocates nothing.</summary>
internal sealed class GridValue(GridAxis rows, GridAxis columns, double[] value, double[] rate)
{
    /// <summary>Adds a multiple of the value's gradient in ξ at a position.</summary>
    public void AddGradient(double factor, ReadOnlySpan<double> position, Span<double> sum) => Add(value, factor, position, sum);

    /// <summary>Adds a multiple of the rate's gradient.</summary>
    public void AddGradientRate(double factor, ReadOnlySpan<double> position, Span<double> sum) => Add(rate, factor, position, sum);

    private void Add(double[] field, double factor, ReadOnlySpan<double> position, Span<double> sum)
    {
        Span<double> rowWeights = stackalloc double[GridAxis.Stencil];
        Span<double> rowSlopes = stackalloc double[GridAxis.Stencil];
        Span<double> columnWeights = stackalloc double[GridAxis.Stencil];
        Span<double> columnSlopes = stackalloc double[GridAxis.Stencil];
        (int firstRow, int rowCount) = rows.Interpolate(position[0], rowWeights, rowSlopes);
        (int firstColumn, int columnCount) = columns.Interpolate(position[^1], columnWeights, columnSlopes);
        for (int row = 0; row < rowCount; row++)
        {
            for (int column = 0; column < columnCount; column++)
            {
                double entry = factor * field[((firstRow + row) * columns.Nodes.Length) + firstColumn + column];
                sum[0] += rowSlopes[row] * columnWeights[column] * entry;
                sum[^1] += rowWeights[row] * columnSlopes[column] * entry;
            }
        }
    }
}
