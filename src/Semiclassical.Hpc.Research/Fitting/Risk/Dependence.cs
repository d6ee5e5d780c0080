using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Finds assets whose moves are a combination of other assets' moves, in prices or in logarithms.</summary>
internal static class Dependence
{
    // Shares of an asset's variance that the assets before it leave unexplained.
    private const double Exact = 1e-8;
    private const double Near = 2e-3;

    // An asset is named in a combination if its weight is this share of the largest.
    private const double LeastNamedWeight = 0.05;

    /// <summary>Describes the first near dependence, if there is one.</summary>
    /// <exception cref="InvalidProblemException">There is an exact one.</exception>
    public static string? Find(IReadOnlyList<PriceSeries> shared, Sampling sampling)
    {
        double[][] Moves(Func<double, double, double> move) =>
            [.. shared.Select(one => Sequences.Standardise(Array.ConvertAll(sampling.Starts, row => move(one.Prices[row], one.Prices[row + 1]))))];

        string[] names = [.. shared.Select(one => one.Name)];
        string? inPrices = Find(Moves((from, to) => to - from), names);
        bool arePositive = shared.All(one => one.Prices.All(price => price > 0));
        string? inLogs = arePositive ? Find(Moves((from, to) => Math.Log(to / from)), names) : null;
        return inLogs ?? inPrices;
    }

    // Gram and Schmidt's process, keeping each basis vector's weights on the assets.
    private static string? Find(double[][] columns, string[] names)
    {
        string? near = null;
        int steps = columns[0].Length;
        double[][] weights = new double[columns.Length][];
        for (int i = 0; i < columns.Length && i < steps - 3; i++)
        {
            double[] rest = columns[i];
            double[] own = weights[i] = new double[columns.Length];
            own[i] = 1;
            for (int j = 0; j < i; j++)
            {
                double share = TensorPrimitives.Dot<double>(rest, columns[j]);
                TensorPrimitives.MultiplyAdd<double>(columns[j], -share, rest, rest);
                TensorPrimitives.MultiplyAdd<double>(weights[j], -share, own, own);
            }

            double unexplained = TensorPrimitives.SumOfSquares<double>(rest);
            if (unexplained < Exact)
            {
                throw new InvalidProblemException($"{Describe(i, own, names)}, so it has no risk of its own; leave it out with --assets");
            }

            if (unexplained < Near && i < steps / 2)
            {
                near ??= Describe(i, own, names);
            }

            TensorPrimitives.Divide<double>(rest, Math.Sqrt(unexplained), rest);
            TensorPrimitives.Divide<double>(own, Math.Sqrt(unexplained), own);
        }

        return near;
    }

    private static string Describe(int asset, double[] weights, string[] names)
    {
        double largest = weights.Take(asset).Select(Math.Abs).DefaultIfEmpty().Max();
        IEnumerable<string> others = names.Take(asset).Where((_, other) => Math.Abs(weights[other]) > LeastNamedWeight * largest);
        return largest > 0 ? $"'{names[asset]}' depends on {Wording.List(others)}" : $"'{names[asset]}' moves by the same amount every step";
    }
}
