using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that override a problem file's solver section.</summary>
internal sealed class SolverFlags
{
    private readonly Option<int?> order = new("--order") { Description = "The order of the expansion: 0, 1 or 2." };

    private readonly Option<double?> tolerance = new("--tolerance")
    {
        Description = "The numerical error allowed, relative to the largest holding.",
    };

    private readonly Option<double?> accuracy = new("--accuracy") { Description = "The distance allowed from the true optimum, such as 0.005." };

    private readonly Option<string> method = new("--method")
    {
        Description = "auto takes the closed form where there is one, and else the midpoint sweep. sweep and shooting take leapfrog steps. "
            + "closed-form refuses a model that has none.",
    };

    private readonly Option<string> provider = new("--provider") { Description = "The linear algebra: auto, managed, mkl or openblas." };
    private readonly Option<int?> threads = new("--threads") { Description = "The most threads to use; a second helps from 64 assets." };

    public SolverFlags(Command command) => Array.ForEach<Option>([order, tolerance, accuracy, method, provider, threads], command.Add);

    public SolverOptions Read(ParseResult parsed, SolverOptions filed) => filed with
    {
        Order = parsed.GetValue(order) ?? filed.Order,
        Tolerance = parsed.GetValue(tolerance) ?? filed.Tolerance,
        Accuracy = parsed.GetValue(accuracy) ?? filed.Accuracy,
        Method = ReadChoice<SolveMethod>(parsed, method) ?? filed.Method,
        Provider = ReadChoice<Provider>(parsed, provider) ?? filed.Provider,
        Threads = parsed.GetValue(threads) ?? filed.Threads,
    };

    private static T? ReadChoice<T>(ParseResult parsed, Option<string> flag)
        where T : struct, Enum => parsed.GetValue(flag) is { } text ? Spelling.Parse<T>(text, flag.Name) : null;
}
