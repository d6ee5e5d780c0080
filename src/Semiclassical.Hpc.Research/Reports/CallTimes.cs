using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>How long a problem's cold solves, warm solves and ticks take on this machine.</summary>
internal sealed class CallTimes
{
    public const string Failure = "the problem does not converge; solve says why";

    private const int TicksPerSample = 32;
    private const int FewestSamples = 5;
    private const int FeedLength = 64;

    // Each price is this share above or below the file's, so that it moves by 10 bp or not at all between calls.
    private const double HalfMove = 0.0005;

    private static readonly TimeSpan Phase = TimeSpan.FromSeconds(1);

    private readonly Timing[] timings;

    private CallTimes(params Timing[] timings) => this.timings = timings;

    /// <summary>Null if a call fails.</summary>
    public static CallTimes? Measure(Problem problem, CancellationToken cancellation)
    {
        var policy = new LivePolicy(problem.CreateSolver());
        double time = problem.State.Time;
        double wealth = problem.State.Wealth;
        double[] holdings = new double[problem.Model.Count];
        bool Cold(double[] prices) => policy.Solver.Solve(time, prices, wealth, holdings, cancellation).Status == SolveStatus.Converged;
        bool Warm(double[] prices) => policy.Refresh(time, prices, wealth, holdings, cancellation).Status == SolveStatus.Converged;
        bool Tick(double[] prices) => policy.Tick(time, prices, wealth, holdings) is TickStatus.Accepted or TickStatus.TooFar;

        double[][] feed = Feed(problem.State.Prices.ToArray());
        return Sample(feed, 1, Cold) is { } cold && Sample(feed, 1, Warm) is { } warm && Sample(feed, TicksPerSample, Tick) is { } tick
            ? new(new("cold", "cold solve", cold), new("warm", "warm solve", warm), new("tick", "tick", tick))
            : null;
    }

    public JsonObject ToJson()
    {
        var result = new JsonObject { ["vectorBits"] = Solver.VectorBits };
        foreach (Timing timing in timings)
        {
            result[timing.Key] = new JsonObject { ["median"] = timing.Median, ["p99"] = timing.Percentile99 };
        }

        return result;
    }

    public override string ToString()
    {
        static string Microseconds(double seconds) => Digits.Significant(seconds * 1e6, digits: 3);
        var report = new TextReport(labelWidth: 12);
        report.Table(
            ["call", "median, µs", "99th percentile, µs"],
            timings.Select(timing => (string[])[timing.Label, Microseconds(timing.Median), Microseconds(timing.Percentile99)]));
        report.Fact("Vectors", $"{Solver.VectorBits} bits");
        return report.ToString();
    }

    // The first price moves on every call, and the others at random.
    private static double[][] Feed(double[] prices)
    {
        var random = new Random(1);
        bool IsUp(int call, int asset) => (asset == 0 ? call : random.Next()) % 2 == 0;
        double[] Moved(int call) => [.. prices.Select((price, asset) => price * (IsUp(call, asset) ? 1 + HalfMove : 1 - HalfMove))];
        return [.. Enumerable.Range(0, FeedLength).Select(Moved)];
    }

    // Sorted seconds a call, or null if one fails. The first round only warms up the JIT.
    private static double[]? Sample(double[][] feed, int callsPerSample, Func<double[], bool> call)
    {
        var seconds = new List<double>();
        int next = 0;
        for (int round = 0; round < 2; round++)
        {
            seconds.Clear();
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Phase || seconds.Count < FewestSamples;)
            {
                long began = Stopwatch.GetTimestamp();
                for (int i = 0; i < callsPerSample; i++)
                {
                    next = (next + 1) % feed.Length;
                    if (!call(feed[next]))
                    {
                        return null;
                    }
                }

                seconds.Add((Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency / callsPerSample);
            }
        }

        return [.. seconds.Order()];
    }

    private sealed record Timing(string Key, string Label, double[] SortedSeconds)
    {
        public double Median => SortedSeconds[SortedSeconds.Length / 2];

        public double Percentile99 => SortedSeconds[(int)(0.99 * SortedSeconds.Length)];
    }
}
