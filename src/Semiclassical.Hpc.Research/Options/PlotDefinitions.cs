namespace Semiclassical.Hpc.Research;

/// <summary>The definition of a plot's one option: the assets to draw.</summary>
internal sealed class PlotDefinitions : Definitions<IReadOnlyList<string>>
{
    public static OptionTable<IReadOnlyList<string>> Table { get; } = new("Plot", [],
    [
        Define("assets", "--assets", Forms.Names,
            "The assets to draw; the three largest positions by default.",
            assets => assets, (_, assets) => assets),
    ]);
}
