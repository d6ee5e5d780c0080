using System.CommandLine;
using System.CommandLine.Parsing;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>Writes files whole or not at all, and replaces only a file that the user named or that the command wrote before.</summary>
internal static class OutputFiles
{
    /// <summary>Refuses, before any work is done, targets that cannot be written or would overwrite an input or each other.</summary>
    public static void Check(IEnumerable<string> inputs, params string[] targets)
    {
        HashSet<string> taken = [.. inputs.Select(Resolve)];
        foreach (string target in targets)
        {
            string? fault = target switch
            {
                "" => "is not a file name",
                _ when Directory.Exists(target) => "is a folder",
                _ when !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target))) => "is in a folder that does not exist",
                _ when !taken.Add(Resolve(target)) => "would overwrite an input, or another output",
                _ => null,
            };
            if (fault is not null)
            {
                throw new IOException($"--output: '{target}' {fault}");
            }
        }
    }

    /// <summary>Refuses a target that the user did not name, unless it is new or holds earlier output.</summary>
    public static void CheckUnnamed(string target)
    {
        if (File.Exists(target) && !ReportFile.IsReport(target))
        {
            throw new IOException(
                $"--output: '{target}' would be replaced, and is not this command's earlier output; move it, or choose another name");
        }
    }

    /// <summary>The same for the default of any command's --output.</summary>
    public static void CheckDefault(ParseResult parsed)
    {
        CommandResult command = parsed.CommandResult;
        Option? output = command.Command.Options.FirstOrDefault(option => option.Name == "--output");
        if (output is not null && parsed.Action == command.Command.Action && parsed.GetResult(output) is OptionResult { Implicit: true } unnamed)
        {
            CheckUnnamed(unnamed.GetValueOrDefault<string>());
        }
    }

    /// <summary>The same for a chart, which is always SVG.</summary>
    public static string CheckPicture(string input, string target)
    {
        Check([input], target);
        return Path.GetExtension(target).Equals(".svg", StringComparison.OrdinalIgnoreCase)
            ? target
            : throw new IOException($"--output: '{target}' must end in .svg");
    }

    /// <summary>No file is replaced until every one has been drafted beside it.</summary>
    public static void Write(params (string Path, string Text)[] files)
    {
        string suffix = $".{Path.GetRandomFileName()}";
        try
        {
            Array.ForEach(files, file => File.WriteAllText(file.Path + suffix, file.Text));
            Array.ForEach(files, file => File.Move(file.Path + suffix, file.Path, overwrite: true));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            foreach (string draft in files.Select(file => file.Path + suffix).Where(File.Exists))
            {
                File.Delete(draft);
            }

            throw new IOException($"--output: {fault.Message.Replace(suffix, "", StringComparison.Ordinal)}", fault);
        }
    }

    private static string Resolve(string path)
    {
        FileSystemInfo? linked = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return linked?.FullName ?? Path.GetFullPath(path);
    }
}
