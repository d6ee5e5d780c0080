namespace Semiclassical.Hpc.Research;

/// <summary>Numbers by date and asset, such as forecasts or volumes. Each row is known at the close of its date. It is immutable.</summary>
public sealed class AssetTable
{
    private AssetTable(IReadOnlyList<PriceSeries> columns)
    {
        Columns = columns;
        Names = [.. columns.Select(column => column.Name)];
    }

    /// <summary>The assets.</summary>
    public IReadOnlyList<string> Names { get; }

    internal IReadOnlyList<PriceSeries> Columns { get; }

    /// <summary>Reads a file with a column for each asset, or with rows of a date, an asset and a number.</summary>
    /// <param name="path">A CSV file or a workbook.</param>
    /// <param name="options">Only the order of dates, the decimal mark, the encoding and the rule for repeated dates apply.</param>
    /// <param name="cancellation">Stops the work with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidProblemException">The file is malformed; the message says where.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static AssetTable Load(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        var plain = new ReadOptions
        {
            IsPlainTable = true,
            DateOrder = options.DateOrder,
            DecimalMark = options.DecimalMark,
            Encoding = options.Encoding,
            Repeats = options.Repeats,
        };
        return new(PriceFile.Read(path, plain, cancellation).Series);
    }

    /// <summary>Copies a table from memory.</summary>
    /// <param name="names">One for each column.</param>
    /// <param name="dates">One for each row, in any order.</param>
    /// <param name="values">One row after another, with NaN for a blank.</param>
    /// <exception cref="InvalidProblemException">The input is unusable; the message names the asset, or the row counted from 0.</exception>
    public static AssetTable FromMatrix(IReadOnlyList<string> names, ReadOnlySpan<DateTime> dates, ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(names);
        return new(PriceMatrix.Read(names, dates, values, new(), warnings: []));
    }
}
