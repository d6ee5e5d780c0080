using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>Parses the command line and turns faults into exit codes.</summary>
internal static class Application
{
    public const int Done = 0, BadInput = 2, NoAnswer = 3, Interrupted = 130;

    public static RootCommand Commands(Terminal terminal) => new("Optimal dynamic holdings by the semiclassical method.")
    {
        SolveCommand.Create(terminal),
        TradeCommand.Create(terminal),
        AuditCommand.Create(terminal),
        SimulateCommand.Create(terminal),
        FitCommand.Create(terminal),
        BacktestCommand.Create(terminal),
        PlotCommand.Create(terminal),
        BenchCommand.Create(terminal),
        InfoCommand.Create(),
    };

    public static int Run(string[] args, TextWriter output, TextWriter error, Terminal terminal = default)
    {
        ParseResult parsed = CommandLine.Parse(Commands(terminal), args);
        try
        {
            if (CommandLine.Faults(parsed) is [_, ..] faults)
            {
                Array.ForEach(faults, fault => error.WriteLine($"error: {fault}"));
                return BadInput;
            }

            if (parsed.Errors.Count > 0)
            {
                error.WriteLine(Help.Of(parsed.RootCommandResult.Command));
                return BadInput;
            }

            OutputFiles.CheckDefault(parsed);
            return parsed.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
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
        catch (InvalidProblemException fault)
        {
            error.WriteLine($"error: {new FlagNames(parsed).Spell(fault)}");
            return BadInput;
        }
        catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {fault.Message}");
            return BadInput;
        }
    }
}
