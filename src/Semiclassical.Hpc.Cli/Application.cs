using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>Parses the command line and turns faults into exit codes.</summary>
internal static class Application
{
    public const int Done = 0, BadInput = 2, NoAnswer = 3;

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Optimal dynamic holdings by the semiclassical method.") { SolveCommand.Create(), FitCommand.Create(), BenchCommand.Create(), InfoCommand.Create() };
        ParseResult parsed = root.Parse(args);
        try
        {
            int code = parsed.Invoke(new InvocationConfiguration { Output = parsed.Errors.Count > 0 ? error : output, Error = error, EnableDefaultExceptionHandler = false });
            return parsed.Errors.Count > 0 && code != Done ? BadInput : code;
        }
        catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {fault.Message}");
            return BadInput;
        }
    }
}
