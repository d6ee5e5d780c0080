using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The problem file that a command reads.</summary>
internal sealed class ProblemArgument
{
    private readonly Argument<string> path = new("PROBLEM") { Description = "The problem file, or - for standard input." };
    private readonly Terminal terminal;

    public ProblemArgument(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(path);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(path);

    public Problem Load(ParseResult parsed) => InputFiles.Read(Path(parsed), terminal, Problem.Read);
}
