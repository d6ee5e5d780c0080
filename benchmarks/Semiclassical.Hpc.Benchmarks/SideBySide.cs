using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Times builds of the library side by side under the JIT. It prints what benchmarks/native/bench.c does for the C library.</summary>
internal static class SideBySide
{
    public static void Print(bool coldOnly, string problemPath, string[] libraries)
    {
        Func<string, string, Action>[] builds = [.. libraries.Select(library => new Build(library).Load())];
        JsonObject[] results = [.. builds.Select(_ => new JsonObject())];
        foreach (string kind in coldOnly ? ["cold"] : (string[])["cold", "warm", "tick"])
        {
            int callsPerSample = kind == "tick" ? Calls.TicksPerSample : 1;
            double[][] samples = Turns.Sample([.. builds.Select(prepare => prepare(problemPath, kind))]);
            foreach ((JsonObject result, double[] sorted) in results.Zip(samples))
            {
                result[kind] = new JsonObject
                {
                    ["median"] = Turns.Median(sorted) / callsPerSample,
                    ["p99"] = sorted[(int)(0.99 * sorted.Length)] / callsPerSample,
                };
            }
        }

        Console.WriteLine(new JsonArray(results).ToJsonString());
    }

    /// <summary>A second copy of this program, bound to another build of the library.</summary>
    private sealed class Build(string library) : AssemblyLoadContext
    {
        public Func<string, string, Action> Load()
        {
            Type calls = LoadFromAssemblyPath(typeof(Calls).Assembly.Location).GetType(typeof(Calls).FullName!)!;
            return calls.GetMethod(nameof(Calls.Prepare))!.CreateDelegate<Func<string, string, Action>>();
        }

        // The library and its packages lie together. The framework is shared.
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            string beside = Path.GetFullPath(Path.Combine(library, "..", assemblyName.Name + ".dll"));
            return File.Exists(beside) ? LoadFromAssemblyPath(beside) : null;
        }
    }

    /// <summary>The calls that are timed. They may use only what every release has.</summary>
    private static class Calls
    {
        public const int TicksPerSample = 32;

        private const int Moves = 64;

        public static Action Prepare(string problemPath, string kind)
        {
            var problem = Problem.Load(problemPath);
            var policy = new LivePolicy(problem.CreateSolver());
            double time = problem.State.Time;
            double wealth = problem.State.Wealth;
            double[] holdings = new double[problem.Model.Count];
            double[][] moves = DrawMoves(problem.State.Prices.ToArray());
            int next = 0;

            double[] Prices() => moves[next = (next + 1) % Moves];
            void Cold() => Require(policy.Solver.Solve(time, Prices(), wealth, holdings).Status == SolveStatus.Converged);
            void Warm() => Require(policy.Refresh(time, Prices(), wealth, holdings).Status == SolveStatus.Converged);
            void Ticks()
            {
                for (int i = 0; i < TicksPerSample; i++)
                {
                    Require(policy.Tick(time, Prices(), wealth, holdings) == TickStatus.Accepted);
                }
            }

            if (kind == "cold")
            {
                return Cold;
            }

            Warm();
            return kind == "warm" ? Warm : Ticks;
        }

        // Each price is 5 bp above or below the given one, so that it moves by 10 bp or not at all between calls.
        private static double[][] DrawMoves(double[] prices)
        {
            var random = new Random(1);
            double Moved(int move, int asset) => prices[asset] * ((asset == 0 ? move : random.Next()) % 2 == 0 ? 1.0005 : 0.9995);
            return [.. Enumerable.Range(0, Moves).Select(move => prices.Select((_, asset) => Moved(move, asset)).ToArray())];
        }

        private static void Require(bool worked)
        {
            if (!worked)
            {
                throw new InvalidOperationException("a timed call gave no holdings");
            }
        }
    }
}
