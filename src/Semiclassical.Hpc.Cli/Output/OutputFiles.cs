namespace Semiclassical.Hpc.Cli;

/// <summary>Writes files whole or not at all.</summary>
internal static class OutputFiles
{
    /// <summary>Refuses, before any work is done, targets that cannot be written or would overwrite an input or each other.</summary>
    public static void Check(IEnumerable<string> inputs, params string[] targets)
    {
        static string Resolve(string path) => (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
        HashSet<string> taken = [.. inputs.Select(Resolve)];
        foreach (string target in targets)
        {
            string? fault = Directory.Exists(target) ? "is a folder"
                : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target))) ? "is in a folder that does not exist"
                : !taken.Add(Resolve(target)) ? "would overwrite an input, or another output"
                : null;
            if (fault is not null)
            {
                throw new IOException($"--output: '{target}' {fault}");
            }
        }
    }

    /// <summary>The same for a chart, which is always SVG.</summary>
    public static string CheckPicture(string input, string target)
    {
        Check([input], target);
        return Path.GetExtension(target).Equals(".svg", StringComparison.OrdinalIgnoreCase) ? target : throw new IOException($"--output: '{target}' must end in .svg");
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
}
