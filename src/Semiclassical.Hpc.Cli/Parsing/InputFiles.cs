namespace Semiclassical.Hpc.Cli;

/// <summary>Opens the files that a command reads.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    public static T Read<T>(string path, Terminal terminal, Func<Stream, T> read)
    {
        if (path == StandardInput)
        {
            // A read of standard input cannot be cancelled, so Ctrl-C leaves it behind.
            return Task.Run(() => read(terminal.Input ?? Stream.Null)).WaitAsync(terminal.Interrupt).GetAwaiter().GetResult();
        }

        // A spreadsheet may have the file open.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return read(file);
    }
}
