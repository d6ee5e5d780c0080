using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

internal static class BenchCommand
{
    private const int TicksPerSample = 32;
    private static readonly TimeSpan Phase = TimeSpan.FromSeconds(1);

    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        Option<bool> json = Report.JsonOption();
        var command = new Command("bench", "Time cold solves, warm solves and ticks on this machine.") { path, json };
        command.SetAction(parsed =>
        {
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            (double time, double wealth) = (problem.State.Time, problem.State.Wealth);
            var policy = new LivePolicy(problem.CreateSolver());
            double[] holdings = new double[problem.Model.Count];

            // Each price is 5 bp above or below the file's, so that it moves by 10 bp or not at all between calls.
            var random = new Random(1);
            double[][] feed = [.. Enumerable.Range(0, 64).Select(call => problem.State.Prices.ToArray().Select((price, i) => price * ((i == 0 ? call : random.Next()) % 2 == 0 ? 1.0005 : 0.9995)).ToArray())];
            (string Name, double[]? Seconds)[] timings =
            [
                ("cold", Sample(feed, 1, prices => policy.Solver.Solve(time, prices, wealth, holdings, terminal.Interrupt).Status == SolveStatus.Converged)),
                ("warm", Sample(feed, 1, prices => policy.Refresh(time, prices, wealth, holdings, terminal.Interrupt).Status == SolveStatus.Converged)),
                ("tick", Sample(feed, TicksPerSample, prices => policy.Tick(time, prices, wealth, holdings) is TickStatus.Accepted or TickStatus.TooFar)),
            ];
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (timings.Any(timing => timing.Seconds is null))
            {
                return Report.Finish(parsed, "the problem does not converge; solve says why");
            }

            var result = new JsonObject { ["vectorBits"] = Solver.VectorBits };
            var rows = new List<string[]>();
            foreach ((string name, double[]? seconds) in timings)
            {
                (double median, double p99) = (seconds![seconds.Length / 2], seconds[(int)(0.99 * seconds.Length)]);
                result[name] = new JsonObject { ["median"] = median, ["p99"] = p99 };
                rows.Add([name, $"{median * 1e6:F3}", $"{p99 * 1e6:F3}"]);
            }

            Report.Print(parsed, json, result, output => Report.Table(output, ["call", "median, µs", "99th percentile, µs"], rows));
            return Application.Done;
        });
        return command;
    }

    // Sorted seconds a call, or null if one fails. The first round only warms up the JIT.
    private static double[]? Sample(double[][] feed, int callsPerSample, Func<double[], bool> call)
    {
        var seconds = new List<double>();
        for (int round = 0, next = 0; round < 2; round++)
        {
            seconds.Clear();
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Phase || seconds.Count < 5;)
            {
                long began = Stopwatch.GetTimestamp();
                for (int i = 0; i < callsPerSample; i++)
                {
                    if (!call(feed[next = (next + 1) % feed.Length]))
                    {
                        return null;
                    }
                }

                seconds.Add((Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency / callsPerSample);
            }
        }

        return [.. seconds.Order()];
    }
}
