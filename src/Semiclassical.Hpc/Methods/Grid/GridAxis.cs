namespace Semiclassical.Hpc.Methods;

/// <summary>One asset's nodes, with the model's coefficients in units of a cell.</summary>
internal sealed class GridAxis
{
    /// <summary>The nodes that an interpolation reads.</summary>
    public const int Stencil = 6;

    /// <summary>A narrowed axis gives up this share of the way from each end to the start.</summary>
    private const double Narrowing = 0.2;

    private readonly AxisRange? range;
    private readonly double first;
    private readonly double spacing;

    /// <summary>The nodes of a range. Narrowed, they leave out the outermost, which shows how much the ends matter.</summary>
    public GridAxis(AssetFunctions functions, AxisRange range, int cells, bool narrowed)
    {
        this.range = range;
        spacing = (range.Last - range.First) / cells;
        int Dropped(double span) => narrowed ? (int)Math.Ceiling(Narrowing * span / spacing) : 0;
        int droppedBelow = Dropped(range.Centre - range.First);
        first = range.First + (droppedBelow * spacing);
        Nodes = new Node[cells + 1 - droppedBelow - Dropped(range.Last - range.Centre)];
        for (int node = 0; node < Nodes.Length; node++)
        {
            double position = range.Position(first + (node * spacing));
            (double sharpe, _, double financing) = functions.At(range.Asset, position);
            double stretch = range.Stretch(position) / spacing;
            double drift = ((functions.Frame.Investor.K * sharpe) + financing) * stretch;
            double ito = range.StretchSlope(position) / (2 * spacing);
            bool reflects = (node == 0 && range.MeetsLowerEdge) || (node == Nodes.Length - 1 && range.MeetsUpperEdge);
            Nodes[node] = new Node(sharpe, drift + ito, stretch, reflects);
        }
    }

    private GridAxis() => Nodes = [default];

    /// <summary>The second axis of a grid for one asset: a single node, along which nothing moves.</summary>
    public static GridAxis Absent { get; } = new();

    public Node[] Nodes { get; }

    /// <summary>The node at or just below the start.</summary>
    public int CentreNode => range is null ? 0 : (int)((range.Centre - first) / spacing);

    /// <summary>Writes Lagrange's weights for a value and for its slope in ξ.</summary>
    /// <returns>The nodes that they apply to.</returns>
    public (int First, int Count) Interpolate(double position, Span<double> weights, Span<double> slopes)
    {
        if (range is null)
        {
            weights[0] = 1;
            slopes[0] = 0;
            return (0, 1);
        }

        double index = (range.Coordinate(position) - first) / spacing;
        int firstNode = Math.Clamp((int)index + 1 - (Stencil / 2), 0, Nodes.Length - Stencil);
        for (int node = 0; node < Stencil; node++)
        {
            double weight = 1;
            double slope = 0;
            for (int other = 0; other < Stencil; other++)
            {
                if (other != node)
                {
                    double offset = index - firstNode - other;
                    slope = ((slope * offset) + weight) / (node - other);
                    weight *= offset / (node - other);
                }
            }

            weights[node] = weight;
            slopes[node] = slope * range.Stretch(position) / spacing;
        }

        return (firstNode, Stencil);
    }

    /// <param name="Sharpe">θ.</param>
    /// <param name="Drift">The unsteered drift, in cells a year.</param>
    /// <param name="Stretch">Cells for each unit of ξ.</param>
    /// <param name="Reflects">Whether it is an end that stands for the edge of the domain.</param>
    internal readonly record struct Node(double Sharpe, double Drift, double Stretch, bool Reflects);
}
