using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>An asset's steps from one price to the next, on the scale where its process is linear: prices, or their logarithms.</summary>
internal sealed class Steps
{
    public Steps(InspectedSeries prices, ProcessKind kind)
    {
        double[] values = prices.Series.Prices;
        double[] from = Array.ConvertAll(prices.Sampling.Starts, row => values[row]);
        double[] to = Array.ConvertAll(prices.Sampling.Starts, row => values[row + 1]);
        LogPrices = kind == ProcessKind.OrnsteinUhlenbeck ? new double[from.Length] : Array.ConvertAll(from, Math.Log);
        From = AreInLogs(kind) ? LogPrices : from;
        To = AreInLogs(kind) ? Array.ConvertAll(to, Math.Log) : to;
        Years = prices.Sampling.Years;
    }

    /// <summary>Of values that are taken as they stand, with even noise.</summary>
    public Steps(double[] values, Sampling sampling)
    {
        From = Array.ConvertAll(sampling.Starts, row => values[row]);
        To = Array.ConvertAll(sampling.Starts, row => values[row + 1]);
        LogPrices = new double[From.Length];
        Years = sampling.Years;
    }

    public double[] From { get; }

    public double[] To { get; }

    /// <summary>The logarithm of the price at each step's start; zeros where the noise does not depend on it.</summary>
    public double[] LogPrices { get; }

    /// <summary>The length of one step.</summary>
    public double Years { get; }

    public int Count => From.Length;

    public static bool AreInLogs(ProcessKind kind) => kind is ProcessKind.Lognormal or ProcessKind.ExponentialOu;

    /// <summary>The reciprocal of each step's variance, up to a factor, if its noise grows as this power of the price.</summary>
    public double[] Weights(double power)
    {
        double[] weights = new double[Count];
        TensorPrimitives.Multiply<double>(LogPrices, -2 * power, weights);
        TensorPrimitives.Exp<double>(weights, weights);
        return weights;
    }
}
