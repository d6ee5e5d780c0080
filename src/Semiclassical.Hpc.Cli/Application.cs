using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>Parses the command line and turns faults into exit codes.</summary>
internal static class Application
{
    public const int Done = 0, BadInput = 2, NoAnswer = 3, Interrupted = 130;

    public static int Run(string[] args, TextWriter output, TextWriter error, Terminal terminal = default)
    {
        var root = new RootCommand("Optimal dynamic holdings by the semiclassical method.")
        {
            SolveCommand.Create(terminal),
            AuditCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            FitCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            PlotCommand.Create(terminal),
            BenchCommand.Create(terminal),
            InfoCommand.Create(),
        };
        ParseResult parsed = root.Parse(args);
        try
        {
            int code = parsed.Invoke(new InvocationConfiguration { Output = parsed.Errors.Count > 0 ? error : output, Error = error, EnableDefaultExceptionHandler = false });
            return parsed.Errors.Count > 0 && code != Done ? BadInput : code;
        }
        catch (Exception) when (terminal.Interrupt.IsCancellationRequested)
        {
            error.WriteLine("interrupted; nothing was written");
            return Interrupted;
        }
        catch (OutOfMemoryException)
        {
            error.WriteLine("no answer: there is not enough memory for this problem");
            return NoAnswer;
        }
        catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {fault.Message}");
            return BadInput;
        }
    }
}
