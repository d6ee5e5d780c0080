namespace Semiclassical.Hpc.Research;

/// <summary>Checks of a fit's or backtest's options. A message names the option by its flag, and the fault carries its key.</summary>
internal static class OptionCheck
{
    public static void RefuseIf(bool isWrong, string flag, string complaint, string? asset = null)
    {
        if (isWrong)
        {
            IEnumerable<OptionDefinition> options = FitDefinitions.Tables.Union(BacktestDefinitions.Tables).SelectMany(table => table.Options);
            throw new InvalidProblemException($"{flag} {complaint}") { Field = options.First(option => option.Flag == flag).Key, Asset = asset };
        }
    }
}
