namespace Semiclassical.Hpc.Research;

/// <summary>Finds the curves that others would hide, so that they can be drawn wider and show on both sides.</summary>
internal static class Overlaps
{
    // A curve is hidden if this share of its points is within this share of the chart's height from another.
    private const double MostHidden = 0.25;
    private const double Near = 0.006;

    /// <summary>For each curve, how many lie over it, one upon another. The first is on top.</summary>
    /// <param name="distance">Between two values, as a share of the chart's height.</param>
    public static int[] Depths(Line[] lines, Func<double, double, double> distance)
    {
        bool Hides(Line upper, Line lower) =>
            lower.Points.Count(point => distance(ValueAt(upper, point.X), point.Y) <= Near) > MostHidden * lower.Points.Length;

        int[] depths = new int[lines.Length];
        for (int lower = 1; lower < lines.Length; lower++)
        {
            depths[lower] = Enumerable.Range(0, lower).Max(upper => Hides(lines[upper], lines[lower]) ? depths[upper] + 1 : 0);
        }

        return depths;
    }

    // NaN beyond its ends.
    private static double ValueAt(Line line, double x)
    {
        int next = Array.FindIndex(line.Points, point => point.X >= x);
        if (next < 0 || line.Points[next].X == x || next == 0)
        {
            return next >= 0 && line.Points[next].X == x ? line.Points[next].Y : double.NaN;
        }

        ((double leftX, double leftY), (double rightX, double rightY)) = (line.Points[next - 1], line.Points[next]);
        return double.Lerp(leftY, rightY, (x - leftX) / (rightX - leftX));
    }
}
