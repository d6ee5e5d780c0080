using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads and writes the solver section of a problem file.</summary>
internal static class OptionsSection
{
    public static SolverOptions Read(Field solver)
    {
        var defaults = new SolverOptions();
        solver.Only("order", "tolerance", "method", "provider");
        return new SolverOptions
        {
            Order = solver.Optional("order")?.Integer() ?? defaults.Order,
            Tolerance = solver.Optional("tolerance")?.Number() ?? defaults.Tolerance,
            Method = solver.Optional("method")?.Choice<SolveMethod>() ?? defaults.Method,
            Provider = solver.Optional("provider")?.Choice<Provider>() ?? defaults.Provider,
        };
    }

    public static JsonObject Write(SolverOptions options) => new()
    {
        ["order"] = options.Order,
        ["tolerance"] = options.Tolerance,
        ["method"] = Spelling.Of(options.Method),
        ["provider"] = Spelling.Of(options.Provider),
    };
}
