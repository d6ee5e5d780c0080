using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Semiclassical.Hpc.Research;

/// <summary>A named curve. A NaN leaves a break in it.</summary>
internal sealed record Line(string Name, (double X, double Y)[] Points);

/// <summary>A named region between two curves.</summary>
internal sealed record Band(string Name, (double X, double Low, double High)[] Points);

/// <summary>One panel of curves, drawn as SVG with no native library or font.</summary>
/// <param name="Across">Null for an axis of dates.</param>
/// <param name="Lines">The first is drawn on top.</param>
internal sealed partial record Chart(string Title, Scale? Across, Scale Up, Line[] Lines)
{
    // What a curve's width grows by for each that lies over it.
    private const double Casing = 3;

    // OxyPlot sets an upright title about one line nearer to the ticks than it is told to.
    private const double UprightTitleDistance = 24;

    /// <summary>Shaded behind the curves.</summary>
    public Band? Band { get; init; }

    /// <summary>Points drawn as dots, over the curves.</summary>
    public Line? Marker { get; init; }

    public static double Position(DateTime date) => DateTimeAxis.ToDouble(date);

    /// <summary>Whether a file that opens with this text came from <see cref="Svg"/>.</summary>
    public static bool Drew(string opening) => Opening().IsMatch(opening);

    /// <summary>Panels of one size, in a grid.</summary>
    public static string Svg(int columns, int width, int height, params Chart[] panels)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        var exporter = new SvgExporter { Width = width, Height = height, IsDocument = false, UseVerticalTextAlignmentWorkaround = true };
        (int across, int down) = (columns * width, (panels.Length + columns - 1) / columns * height);
        return new XElement(
            svg + "svg",
            new XAttribute("width", across),
            new XAttribute("height", down),
            new XAttribute("viewBox", $"0 0 {across} {down}"),
            panels.Select((panel, i) => new XElement(
                svg + "g",
                new XAttribute("transform", $"translate({i % columns * width} {i / columns * height})"),
                Unclipped(XElement.Parse(exporter.ExportToString(panel.Model())))))).ToString(SaveOptions.DisableFormatting);
    }

    [GeneratedRegex("""^<svg width="(\d+)" height="(\d+)" viewBox="0 0 \1 \2" xmlns="[^"]+"><g transform="translate\(0 0\)"><rect """)]
    private static partial Regex Opening();

    // OxyPlot reads "^{" and "_{" in text as markup.
    private static string? Literal(string? text) => text is null ? null : Markup.Legal(text).Replace("{", "\u200B{", StringComparison.Ordinal);

    // Each export numbers its clipping paths from 1, so those of panels on one page would collide. The axes span every point anyway.
    private static IEnumerable<XElement> Unclipped(XElement panel)
    {
        panel.Descendants().Where(element => element.Name.LocalName == "defs").Remove();
        panel.Descendants().Attributes("clip-path").Remove();
        return panel.Elements();
    }

    private PlotModel Model()
    {
        var model = new PlotModel
        {
            Title = Literal(Title),
            TitleFontSize = 14,
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(10, 10, 24, 10),
        };
        model.Axes.Add(AxisAcross());
        model.Axes.Add(AxisUp());
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemOrder = LegendItemOrder.Reverse,
            LegendItemSpacing = 34,
            LegendLineSpacing = 4,
            LegendPadding = 0,
        });
        if (Band is not null)
        {
            model.Series.Add(Shade(Band));
        }

        int[] depths = Overlaps.Depths(Lines, Up.Distance(Heights()));
        foreach ((int index, Line line) in Lines.Index().Reverse())
        {
            model.Series.Add(Draw(line, index, depths[index]));
        }

        if (Marker is not null)
        {
            var dots = new ScatterSeries { Title = Literal(Marker.Name), MarkerType = MarkerType.Circle, MarkerSize = 4, MarkerFill = OxyColors.Black };
            dots.Points.AddRange(Marker.Points.Select(point => new ScatterPoint(point.X, point.Y)));
            model.Series.Add(dots);
        }

        return model;
    }

    private Axis AxisAcross()
    {
        Axis axis = Across?.ToAxis(Finite(AllPoints().Select(point => point.X))) ?? new DateTimeAxis();
        axis.IntervalLength = Across is null ? 90 : 70;
        axis.Position = AxisPosition.Bottom;
        axis.AxisTitleDistance = 8;
        axis.MinorTickSize = 0;
        return axis;
    }

    private Axis AxisUp()
    {
        Axis axis = Up.ToAxis(Heights());
        axis.Position = AxisPosition.Left;
        axis.IntervalLength = 30;
        axis.AxisTitleDistance = UprightTitleDistance;
        axis.MinorTickSize = 0;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        return axis;
    }

    private double[] Heights() => Finite(AllPoints().Select(point => point.Y));

    private IEnumerable<(double X, double Y)> AllPoints() =>
    [
        .. Lines.SelectMany(line => line.Points),
        .. Marker?.Points ?? [],
        .. Band?.Points.SelectMany(point => new[] { (point.X, point.Low), (point.X, point.High) }) ?? [],
    ];

    private static double[] Finite(IEnumerable<double> values) => [.. values.Where(double.IsFinite).DefaultIfEmpty()];

    private static LineSeries Draw(Line line, int place, int depth)
    {
        string name = PolicyNames.Of(line.Name);
        var series = new LineSeries
        {
            Title = Literal(name),
            Color = Palette.Of(name, place),
            StrokeThickness = (line.Points.Length > 200 ? 1.2 : 2) + (Casing * depth),
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
        return series;
    }

    private static AreaSeries Shade(Band band)
    {
        OxyColor edge = Palette.Recommended;
        var area = new AreaSeries { Title = Literal(band.Name), Color = edge, Color2 = edge, Fill = OxyColor.FromAColor(50, edge), StrokeThickness = 0.8 };
        area.Points.AddRange(band.Points.Select(point => new DataPoint(point.X, point.High)));
        area.Points2.AddRange(band.Points.Select(point => new DataPoint(point.X, point.Low)));
        return area;
    }
}
