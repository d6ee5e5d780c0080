using System.Globalization;
using System.Xml.Linq;

namespace Semiclassical.Hpc.Research.Tests;

public class ChartTests
{
    [Theory]
    [InlineData(8e5, 1.45e6, false, "money, in millions", @"^\d\.\d$")]
    [InlineData(-0.02, 0.13, false, "money", @"^-?0\.\d\d$")]
    [InlineData(1 - 1e-12, 1, false, "money", @"^(0\.99|1\.00)\d\d$")]
    [InlineData(5e3, 2e8, true, "money, in millions", @"^(0\.0*[13]|[13]0*)$")]
    [InlineData(1e-9, 1e-2, true, "money", @"^1e-\d$")]
    public void An_axis_has_a_unit_and_one_format(double low, double high, bool isLogarithmic, string title, string pattern)
    {
        XElement[] texts = Elements(new("T", null, new("money", isLogarithmic), [new("a", [(0, low), (1, high)])]), "text");
        Assert.Contains(texts, text => text.Value == title);
        string[] ticks = [.. texts.Where(text => text.Attribute("text-anchor")?.Value == "end").Select(text => text.Value)];
        Assert.InRange(ticks.Length, 3, 12);
        Assert.All(ticks, tick => Assert.Matches(pattern, tick));
    }

    [Fact]
    public void A_curve_that_others_would_hide_is_drawn_wider_than_they_are()
    {
        static Line Wave(string name, double shift) => new(name, [.. Enumerable.Range(0, 50).Select(x => ((double)x, Math.Sin(x / 5.0) + shift))]);
        static double Width(XElement curve) =>
            double.Parse(curve.Attribute("style")!.Value.Split("stroke-width:")[1].Split(';')[0], CultureInfo.InvariantCulture);

        var chart = new Chart("T", new("x"), new("y"), [Wave("top", 0), Wave("apart", 1), Wave("under", 1e-4), Wave("bottom", 0)]);
        IEnumerable<XElement> curves = Elements(chart, "polyline").Where(curve => curve.Attribute("points")!.Value.Split(' ').Length > 40);
        Assert.Equal([8, 5, 2, 2], curves.Select(Width));
    }

    private static XElement[] Elements(Chart chart, string tag) =>
        [.. XElement.Parse(Chart.Svg(columns: 1, width: 600, height: 400, chart)).Descendants().Where(element => element.Name.LocalName == tag)];
}
