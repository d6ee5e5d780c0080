using System.Globalization;
using OxyPlot.Axes;

namespace Semiclassical.Hpc.Research;

/// <summary>An axis of numbers. Its ticks share one format, and any thousands or millions go into its title.</summary>
/// <param name="Unit">What the numbers measure.</param>
/// <param name="IsLogarithmic">It is so only over a range of ten times or more. A shorter one would have too few ticks.</param>
internal sealed record Scale(string Unit, bool IsLogarithmic = false)
{
    // Ticks outside this range, after any multiple is taken out, are all written with an exponent.
    private const double SmallestPlain = 1e-4;
    private const double LargestPlain = 1e6;
    private const int MostDecimals = 10;

    // A plain axis spans at least this share of its values, or a flat curve would show its rounding.
    private const double LeastRange = 2e-3;

    private static readonly (double From, double Size, string Name)[] Multiples = [(1e9, 1e9, "billions"), (1e6, 1e6, "millions"), (1e4, 1e3, "thousands")];

    /// <summary>How far apart two values are, as a share of the axis that spans some values.</summary>
    public Func<double, double, double> Distance(double[] values)
    {
        if (IsLogarithmicOver(values))
        {
            double logRange = Math.Log(values.Max() / values.Min());
            return (one, other) => Math.Abs(Math.Log(one / other)) / logRange;
        }

        double range = Math.Max(values.Max() - values.Min(), LeastRange * values.Max(Math.Abs));
        return (one, other) => one == other ? 0 : Math.Abs(one - other) / range;
    }

    /// <param name="values">All that it must span.</param>
    public Axis ToAxis(double[] values)
    {
        bool isLogarithmic = IsLogarithmicOver(values);
        double largest = values.Max(Math.Abs);
        double typical = isLogarithmic ? Math.Sqrt(values.Min() * largest) : largest;
        (_, double multiple, string? name) = Multiples.FirstOrDefault(multiple => typical >= multiple.From, (0, 1, null!));
        double smallest = isLogarithmic ? values.Min() : largest;
        bool needsExponent = largest / multiple >= LargestPlain || smallest / multiple is > 0 and < SmallestPlain;

        Axis axis = isLogarithmic ? new LogarithmicAxis() : new LinearAxis { MinimumRange = LeastRange * largest };
        axis.Title = name is null || needsExponent ? Unit : $"{Unit}, in {name}";
        axis.LabelFormatter = value => (needsExponent, isLogarithmic) switch
        {
            (true, _) => Write(value, isLogarithmic ? "0e0" : "0.00e0"),
            (_, true) => Write(value / multiple, "#,0.#####"),
            _ => Write(value / multiple, $"N{DecimalsOf(axis.ActualMajorStep / multiple)}"),
        };
        return axis;
    }

    private bool IsLogarithmicOver(double[] values) => IsLogarithmic && values.Min() > 0 && values.Max() > 10 * values.Min();

    // Steps are 1, 2 or 5 times a power of ten.
    private static int DecimalsOf(double step) => (int)Math.Clamp(Math.Ceiling(-Math.Log10(step) - 1e-9), 0, MostDecimals);

    // Adding zero turns −0 into 0.
    private static string Write(double value, string format) => (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
}
