using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads and writes the solver section of a problem file.</summary>
internal static class OptionsSection
{
    public static SolverOptions Read(Field solver)
    {
        var defaults = new SolverOptions();
        solver.Only("order", "tolerance", "tickTolerance", "accuracy", "method", "provider", "threads");
        return new SolverOptions
        {
            Order = solver.Optional("order")?.Integer() ?? defaults.Order,
            Tolerance = solver.Optional("tolerance")?.Number() ?? defaults.Tolerance,
            TickTolerance = solver.Optional("tickTolerance")?.Number() ?? defaults.TickTolerance,
            Accuracy = solver.Optional("accuracy")?.Number(),
            Method = solver.Optional("method")?.Choice<SolveMethod>() ?? defaults.Method,
            Provider = solver.Optional("provider")?.Choice<Provider>() ?? defaults.Provider,
            Threads = solver.Optional("threads")?.Integer() ?? defaults.Threads,
        };
    }

    public static JsonObject Write(SolverOptions options)
    {
        var section = new JsonObject
        {
            ["order"] = options.Order,
            ["tolerance"] = options.Tolerance,
            ["method"] = Spelling.Of(options.Method),
            ["provider"] = Spelling.Of(options.Provider),
        };
        if (options.TickTolerance != new SolverOptions().TickTolerance)
        {
            section["tickTolerance"] = options.TickTolerance;
        }

        if (options.Accuracy is { } accuracy)
        {
            section["accuracy"] = accuracy;
        }

        if (options.Threads > 1)
        {
            section["threads"] = options.Threads;
        }

        return section;
    }
}
