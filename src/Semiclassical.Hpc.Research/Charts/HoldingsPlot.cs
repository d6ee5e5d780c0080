namespace Semiclassical.Hpc.Research;

/// <summary>Charts of some assets' holdings against their own price and against the time left, with the no-trade band.</summary>
public sealed class HoldingsPlot
{
    private const int DefaultAssets = 3;

    private readonly Chart[] panels;

    private HoldingsPlot(string[] assets, Chart[] panels, HashSet<string> failures)
    {
        this.panels = panels;
        Assets = assets;
        Reason = panels[0].Lines[0].Points.All(point => double.IsNaN(point.Y)) ? failures.First() : null;
        Warnings = [.. failures.Select(reason => $"some points are left blank: {reason}")];
    }

    /// <summary>The assets drawn.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>Why there are no holdings to draw, or null if there are.</summary>
    public string? Reason { get; }

    /// <summary>Why some points are blank.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Solves at each point of the charts, with all else as the problem has it.</summary>
    /// <param name="problem">The model, investor and state.</param>
    /// <param name="assets">The assets to draw; the three largest positions if there are none.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    /// <param name="cancellation">Stops the work with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidProblemException">A name is not that of a traded asset.</exception>
    public static HoldingsPlot Draw(
        Problem problem, IReadOnlyList<string>? assets = null, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var charts = new PolicyCharts(problem, cancellation);
        int[] chosen = assets is [_, ..] ? [.. assets.Select(name => PlaceOf(name, problem.Model))] : charts.LargestPositions(DefaultAssets);
        var panels = new List<Chart>();
        foreach ((int done, int asset) in chosen.Index())
        {
            progress?.Invoke((double)done / chosen.Length);
            panels.Add(charts.AgainstPrice(asset));
            panels.Add(charts.AgainstTime(asset));
        }

        return new(Array.ConvertAll(chosen, asset => problem.Model.AssetNames[asset]), [.. panels], charts.Failures);
    }

    /// <summary>The charts as one SVG picture, a row for each asset.</summary>
    /// <exception cref="InvalidOperationException">There is a <see cref="Reason"/>.</exception>
    public string ToSvg() => Reason is null ? Chart.Svg(columns: 2, width: 460, height: 320, panels) : throw new InvalidOperationException(Reason);

    private static int PlaceOf(string name, MarketModel model) => Array.IndexOf([.. model.AssetNames], name) switch
    {
        < 0 => throw new InvalidProblemException($"--assets: the problem has no asset '{name}'"),
        var asset when !model.IsTraded(asset) => throw new InvalidProblemException($"--assets: '{name}' is a signal, and is never held"),
        var asset => asset,
    };
}
