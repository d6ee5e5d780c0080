using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Bid-ask bounce: noise on each price that is gone by the next row. It makes each move undo part of the one before, and no earlier one,
/// whereas reversion undoes a little of every earlier move.
/// </summary>
/// <param name="Autocorrelation">Of neighbouring moves, once reversion is allowed for.</param>
/// <param name="Smoothed">The best estimate of each price without its noise, from that row and earlier ones.</param>
internal sealed record Bounce(double Autocorrelation, double[] Smoothed)
{
    // The autocorrelation must be below this, and this many of its standard errors below zero.
    private const double Material = -0.15;
    private const double Significant = 3.5;

    private const double LeastGain = 0.02;

    /// <summary>Null if the steps that begin at these rows show no bounce.</summary>
    public static Bounce? Find(double[] prices, int[] starts)
    {
        bool inLogs = prices.All(price => price > 0);
        double[] values = inLogs ? Array.ConvertAll(prices, Math.Log) : prices;
        double[] residuals = ResidualsOfReversion(values, starts);
        double[] products = new double[residuals.Length - 1];
        TensorPrimitives.Multiply<double>(residuals.AsSpan(1), residuals.AsSpan(..^1), products);

        // This standard error holds in volatile spells too.
        double autocorrelation = TensorPrimitives.Sum<double>(products);
        if (!(autocorrelation < Material && autocorrelation < -Significant * TensorPrimitives.Norm<double>(products)))
        {
            return null;
        }

        double gain = FindMinimum.OfScalarFunctionConstrained(tried => ForecastError(values, starts, tried), LeastGain, 1);
        double[] smoothed = Smooth(values, starts, Math.Clamp(gain, LeastGain, 1));
        return new(autocorrelation, inLogs ? Array.ConvertAll(smoothed, Math.Exp) : smoothed);
    }

    // The moves less their regression on the level, scaled to unit length.
    private static double[] ResidualsOfReversion(double[] values, int[] starts)
    {
        double[] levels = Sequences.Standardise(Array.ConvertAll(starts, row => values[row]));
        double[] moves = Sequences.Standardise(Array.ConvertAll(starts, row => values[row + 1] - values[row]));
        TensorPrimitives.MultiplyAdd<double>(levels, -TensorPrimitives.Dot<double>(levels, moves), moves, moves);
        return Sequences.Standardise(moves);
    }

    // Kalman's filter for a walk seen through noise, at its steady gain. It starts afresh after a gap.
    private static double[] Smooth(double[] values, int[] starts, double gain)
    {
        double[] smoothed = [.. values];
        foreach (int row in starts)
        {
            smoothed[row + 1] = double.Lerp(smoothed[row], values[row + 1], gain);
        }

        return smoothed;
    }

    private static double ForecastError(double[] values, int[] starts, double gain)
    {
        double[] smoothed = Smooth(values, starts, Math.Clamp(gain, LeastGain, 1));
        return starts.Sum(row => (values[row + 1] - smoothed[row]) * (values[row + 1] - smoothed[row]));
    }
}
