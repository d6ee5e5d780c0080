using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>The correlation of the assets' residuals, shrunk toward the identity.</summary>
internal sealed record NoiseCorrelation(double[,] Matrix, double Shrinkage)
{
    // Shares of an asset's variance that the assets before it leave unexplained.
    private const double Dependent = 1e-8, NearlyDependent = 2e-3;

    /// <summary>Refuses too few returns, and assets whose price moves repeat others'.</summary>
    public static void Check(IReadOnlyList<PriceSeries> shared, int offered, Sampling sampling, FitOptions options, List<string> warnings)
    {
        int n = shared.Count, returns = sampling.Starts.Length;
        if (returns < Math.Max(Screening.FewestSteps, options.IsLinear ? (2 * n) + 5 : options.Shrinkage == 0 ? n + 3 : 0))
        {
            string remedy = options.IsLinear || returns < Screening.FewestSteps ? "" : ", or use --shrinkage auto";
            throw new InvalidProblemException($"{returns} returns cannot support {offered} assets{(n < offered ? $", nor the {n} kept" : "")}; choose fewer with --assets, or more dates that they share{remedy}");
        }

        double[][] Moves(Func<double, double, double> move) => [.. shared.Select(one => Standardise([.. sampling.Starts.Select(i => move(one.Prices[i], one.Prices[i + 1]))]))];
        string[] names = [.. shared.Select(one => one.Name)];
        string? near = FindDependence(Moves((from, to) => to - from), names);
        near = (shared.All(one => one.Prices.All(price => price > 0)) ? FindDependence(Moves((from, to) => Math.Log(to / from)), names) : null) ?? near;
        if (near is not null && options.Shrinkage == 0)
        {
            warnings.Add($"{near} almost exactly, so the holdings will be large and offsetting; leave one out, or use --shrinkage");
        }
    }

    /// <summary>Unless it is given, the shrinkage is the entries' estimated variance over their squared size, as in Schäfer and Strimmer.</summary>
    public static NoiseCorrelation Of(double[][] residuals, double? shrinkage)
    {
        double[][] columns = [.. residuals.Select(Standardise)];
        double[][] squares = shrinkage is null ? [.. columns.Select(column => column.Select(value => value * value).ToArray())] : [];
        int n = columns.Length, count = columns[0].Length;
        double[,] matrix = new double[n, n];
        double variance = 0, size = 0;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double entry = matrix[i, j] = TensorPrimitives.Dot<double>(columns[i], columns[j]);
                variance += shrinkage is null ? count / (count - 1.0) * (TensorPrimitives.Dot<double>(squares[i], squares[j]) - (entry * entry / count)) : 0;
                size += entry * entry;
            }
        }

        double weight = shrinkage ?? (size > 0 ? Math.Clamp(variance / size, 0, 1) : 0);
        for (int i = 0; i < n; i++)
        {
            matrix[i, i] = 1;
            for (int j = 0; j < i; j++)
            {
                matrix[j, i] = matrix[i, j] *= 1 - weight;
            }
        }

        return new(matrix, weight);
    }

    // Centred, and of unit length.
    private static double[] Standardise(double[] values)
    {
        double[] centred = new double[values.Length];
        TensorPrimitives.Subtract<double>(values, values.Average(), centred);
        TensorPrimitives.Divide<double>(centred, TensorPrimitives.Norm<double>(centred) + 1e-300, centred);
        return centred;
    }

    // Gram-Schmidt, keeping each basis vector's weights on the assets. Returns the first near dependence, and throws on an exact one.
    private static string? FindDependence(double[][] columns, string[] names)
    {
        string? near = null;
        double[][] weights = new double[columns.Length][];
        for (int i = 0; i < columns.Length && i < columns[0].Length - 3; i++)
        {
            double[] rest = columns[i], own = weights[i] = new double[columns.Length];
            own[i] = 1;
            for (int j = 0; j < i; j++)
            {
                double share = TensorPrimitives.Dot<double>(rest, columns[j]);
                TensorPrimitives.MultiplyAdd<double>(columns[j], -share, rest, rest);
                TensorPrimitives.MultiplyAdd<double>(weights[j], -share, own, own);
            }

            double left = TensorPrimitives.SumOfSquares<double>(rest), largest = own.Take(i).Select(Math.Abs).DefaultIfEmpty().Max();
            string Relation() => $"'{names[i]}' depends on {Wording.List(names.Take(i).Where((_, j) => Math.Abs(own[j]) > 0.05 * largest))}";
            if (left < Dependent)
            {
                throw new InvalidProblemException($"{(largest > 0 ? Relation() : $"'{names[i]}' moves by the same amount every step")}, so it has no risk of its own; leave it out with --assets");
            }

            near ??= left < NearlyDependent && i < columns[0].Length / 2 ? Relation() : null;
            TensorPrimitives.Divide<double>(rest, Math.Sqrt(left), rest);
            TensorPrimitives.Divide<double>(own, Math.Sqrt(left), own);
        }

        return near;
    }
}
