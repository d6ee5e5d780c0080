using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Small summaries of a sequence of numbers, for the reader and the fits.</summary>
internal static class Sequences
{
    /// <summary>The lower median; 0 of nothing.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[(sorted.Length - 1) / 2];
    }

    /// <summary>Each value less the one before.</summary>
    public static double[] Changes(double[] values)
    {
        if (values.Length < 2)
        {
            return [];
        }

        double[] changes = new double[values.Length - 1];
        TensorPrimitives.Subtract<double>(values.AsSpan(1), values.AsSpan(..^1), changes);
        return changes;
    }

    /// <summary>The days from each date to the next.</summary>
    public static double[] DaysBetween(DateTime[] dates) => [.. dates.Zip(dates.Skip(1), (from, to) => (to - from).TotalDays)];

    /// <summary>1 if some times only rise or only fall, 2 if they do both, and 0 if they stand still.</summary>
    public static int Directions(IEnumerable<DateTimeOffset> times) =>
        times.Zip(times.Skip(1), (from, to) => to.CompareTo(from)).Where(direction => direction != 0).Distinct().Count();

    /// <summary>A copy that is centred and of unit length; zeros if the values are constant.</summary>
    public static double[] Standardise(ReadOnlySpan<double> values)
    {
        double[] centred = new double[values.Length];
        TensorPrimitives.Subtract(values, TensorPrimitives.Sum(values) / values.Length, centred);
        TensorPrimitives.Divide<double>(centred, TensorPrimitives.Norm<double>(centred) + 1e-300, centred);
        return centred;
    }

    /// <summary>Probabilities that sum to 1, from their logarithms up to a constant.</summary>
    public static double[] Probabilities(double[] logs)
    {
        double largest = logs.Max();
        double[] weights = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        TensorPrimitives.Divide<double>(weights, TensorPrimitives.Sum<double>(weights), weights);
        return weights;
    }

    public static double Correlation(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        TensorPrimitives.Dot<double>(Standardise(first), Standardise(second));

    /// <summary>The correlation of each value with the next.</summary>
    public static double Autocorrelation(double[] values) => values.Length < 3 ? 0 : Correlation(values.AsSpan(1), values.AsSpan(..^1));
}
