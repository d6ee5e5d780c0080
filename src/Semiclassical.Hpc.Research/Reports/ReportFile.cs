namespace Semiclassical.Hpc.Research;

/// <summary>Tells a report from a user's own file, so that a program can replace the one and spare the other.</summary>
public static class ReportFile
{
    private const int OpeningLength = 256;

    /// <summary>Whether a file holds a backtest's page or table or, if its name ends in .svg, a chart from this package.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static bool IsReport(string path)
    {
        // A pipe has no length, and reading it would wait for ever.
        var file = new FileInfo(path);
        if (!file.Exists || (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path);
        char[] buffer = new char[OpeningLength];
        string opening = new(buffer, 0, reader.ReadBlock(buffer));
        return file.Extension == ".svg" ? Chart.Drew(opening) : BacktestFiles.Wrote(opening);
    }
}
