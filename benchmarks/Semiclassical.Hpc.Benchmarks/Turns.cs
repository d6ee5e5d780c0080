using System.Diagnostics;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Times calls that take turns, so that a slow spell of the machine falls on all of them.</summary>
internal static class Turns
{
    private const double TurnSeconds = 0.01;
    private const double TimedSeconds = 0.25;

    /// <summary>Long enough for the JIT to reach its last tier.</summary>
    private const double WarmUpSeconds = 0.45;

    /// <summary>A first call longer than this is the only sample.</summary>
    private const double SlowSeconds = 2;

    public static double Median(double[] sorted) => sorted[sorted.Length / 2];

    public static double[] Medians(params Action[] calls) => [.. Sample(calls).Select(Median)];

    /// <summary>Each call's times in seconds, sorted.</summary>
    public static double[][] Sample(Action[] calls)
    {
        List<double>[] samples = [.. calls.Select(_ => new List<double>())];
        double[] spent = new double[calls.Length];
        for (int i = 0; i < calls.Length; i++)
        {
            if (Take(calls[i], WarmUpSeconds, samples[i]) > SlowSeconds)
            {
                spent[i] = TimedSeconds;
            }
            else
            {
                samples[i].Clear();
            }
        }

        while (spent.Min() < TimedSeconds)
        {
            int next = Array.IndexOf(spent, spent.Min());
            spent[next] += Take(calls[next], TurnSeconds, samples[next]);
        }

        return [.. samples.Select(seconds => seconds.Order().ToArray())];
    }

    // Repeats a call until the time is up, and returns the time taken.
    private static double Take(Action call, double seconds, List<double> samples)
    {
        double spent = 0;
        while (spent < seconds)
        {
            long began = Stopwatch.GetTimestamp();
            call();
            samples.Add((Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency);
            spent += samples[^1];
        }

        return spent;
    }
}
