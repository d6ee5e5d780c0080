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

    protected static (int Code, string Output, string Error) Run(CancellationToken interrupt, params string[] args)
    {
        using StringWriter output = new(), error = new();
        return (Application.Run(args, output, error, new Terminal(false, interrupt)), output.ToString(), error.ToString());
    }

    protected string Scratch(string name) => Path.Combine(Folder, name);
}
