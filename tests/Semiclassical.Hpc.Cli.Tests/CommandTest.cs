using System.Text;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>Runs the command in process, with a scratch folder.</summary>
public abstract class CommandTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static (int Code, string Output, string Error) Run(params string[] args) => Run(default, args);

    protected static (int Code, string Output, string Error) Run(CancellationToken interrupt, params string[] args) =>
        RunAt(new Terminal(false, interrupt), args);

    protected static (int Code, string Output, string Error) RunWithInput(string input, params string[] args) =>
        RunAt(new Terminal { Input = new MemoryStream(Encoding.UTF8.GetBytes(input)) }, args);

    protected string Scratch(string name) => Path.Combine(Folder, name);

    // Each warning is put back on one line, so that a test can look for its words.
    private static (int Code, string Output, string Error) RunAt(Terminal terminal, string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        return (Application.Run(args, output, error, terminal), output.ToString(), error.ToString().Replace("\n  ", " ", StringComparison.Ordinal));
    }
}
