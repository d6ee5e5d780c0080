using System.Text;
using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>One simulated day of a share.</summary>
internal sealed record Quote(DateTime Date, double Open, double High, double Low, double Close, double Before, int Volume)
{
    public double Return => (Close / Before) - 1;
}

/// <summary>Price files written in memory.</summary>
internal static class Tables
{
    /// <summary>Reads a file that is called A.</summary>
    public static PriceFile Read(string text, ReadOptions? options = null) =>
        PriceFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "A", options ?? new());

    /// <summary>The same, with its prices adjusted and converted.</summary>
    public static PriceHistory Load(string text, ReadOptions? options = null)
    {
        PriceFile file = Read(text, options);
        return new(file.Series, options ?? new(), file.Warnings);
    }

    /// <summary>A file that the tests keep.</summary>
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "files", name);

    /// <summary>Each day's high and low are those of a walk within the day. Prices are in whole cents.</summary>
    public static Quote[] Quotes(int days, int seed = 1)
    {
        var random = new Random(seed);
        double price = 100;
        Quote Day(DateTime date)
        {
            double before = Math.Round(price, 2);
            double[] path = [.. Enumerable.Range(0, 12).Select(_ => Math.Round(price *= Math.Exp(Normal.Sample(random, 0, 0.004)), 2))];
            return new(date, path[0], path.Max(), path.Min(), path[^1], before, (int)LogNormal.Sample(random, 12, 0.4));
        }

        return [.. SimulatedPanel.Weekdays(days).Select(Day)];
    }

    /// <summary>A header, if it is not empty, and a line for each item.</summary>
    public static string Write<T>(string header, IEnumerable<T> rows, Func<T, FormattableString> line) =>
        string.Join('\n', rows.Select(row => FormattableString.Invariant(line(row))).Prepend(header)).TrimStart('\n');
}
