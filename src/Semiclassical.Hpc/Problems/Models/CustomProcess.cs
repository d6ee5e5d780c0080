using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A user's process, written in C# or as text: its recorded formulas, and the table of its change of variable.</summary>
internal sealed class CustomProcess : PriceProcess
{
    // The search for a level tries prices of both signs from 1e-8 to 1e9, evenly spaced in their logarithm.
    private const int SmallestDecade = -8;
    private const int LargestDecade = 9;
    private const int RungsPerDecade = 8;
    private const int Halvings = 30;

    /// <summary>
    /// The table reaches this many times its origin. With no level the origin is near 1, which says nothing of the prices to come.
    /// </summary>
    private const double Range = 1e6;
    private const double RangeWithNoLevel = 1e12;

    private readonly Formula formula = new();
    private readonly Symbol[] outputs;

    private CustomProcess(ProcessKind kind, Func<Symbol, Symbol[]> record, double? typicalPrice)
        : base(kind)
    {
        outputs = record(formula.Inputs(1)[0]);
        formula.Seal();
        TypicalPrice = typicalPrice;
        double? level = typicalPrice is { } given ? Require.Finite(given, "typicalPrice") : FindLevel();
        double origin = level ?? Sizes().OrderBy(size => Math.Abs(Math.Log(size))).FirstOrDefault(IsRegular, 1);
        if (!IsRegular(origin))
        {
            FormattableString found = $"at {origin} they are {DriftAt(origin)} and {VolatilityAt(origin)}";
            throw Require.Invalid($"the process needs a finite drift and a positive volatility at its typicalPrice, but {found}");
        }

        ResponseRate = Math.Abs(Evaluate(Series.Line(origin, 1)).Drift[1]);
        Table = new LampertiTable(Evaluate, origin, level is null ? RangeWithNoLevel : Range);
    }

    public LampertiTable Table { get; }

    /// <summary>The typical price, if one was given.</summary>
    public double? TypicalPrice { get; }

    /// <summary>The formulas as they were given; null for a process written in C#.</summary>
    public (string Drift, string Volatility)? Texts { get; private init; }

    internal override double ResponseRate { get; }

    public static CustomProcess Of(IProcessDynamics dynamics, double? typicalPrice)
    {
        ArgumentNullException.ThrowIfNull(dynamics);
        return new(ProcessKind.Custom, price => [dynamics.Drift(price), dynamics.Volatility(price)], typicalPrice);
    }

    /// <summary>A process from text. The path goes before the key in a complaint.</summary>
    public static CustomProcess Parse(string drift, string volatility, double? typicalPrice, string path = "")
    {
        Symbol[] Read(Symbol price)
        {
            var parser = new FormulaParser(FormulaNames.OfOnePrice(), [price], Capacity.ProcessFormulaCharacters);
            return [parser.Parse(drift, $"{path}drift"), parser.Parse(volatility, $"{path}volatility")];
        }

        return new(ProcessKind.Formula, Read, typicalPrice) { Texts = (drift, volatility) };
    }

    public override double DriftAt(double price) => Evaluate<Symbol>(price).Drift.Factor;

    public override double VolatilityAt(double price) => Evaluate<Symbol>(price).Volatility.Factor;

    internal override PriceRange Domain => Table.Prices;

    internal override (Symbol Drift, Symbol Volatility) Record(Symbol price) => Evaluate(price);

    private static double[] Sizes()
    {
        int rungs = ((LargestDecade - SmallestDecade) * RungsPerDecade) + 1;
        return [.. Enumerable.Range(SmallestDecade * RungsPerDecade, rungs).Select(i => Math.Pow(10, (double)i / RungsPerDecade))];
    }

    private (T Drift, T Volatility) Evaluate<T>(T price)
        where T : IScalar<T>
    {
        T[] values = formula.Replay<T>([price], outputs);
        return (values[0], values[1]);
    }

    private bool IsRegular(double price) => double.IsFinite(DriftAt(price)) && VolatilityAt(price) is > 0 and < double.PositiveInfinity;

    // The first price at which the drift turns from up to down.
    private double? FindLevel()
    {
        double[] sizes = Sizes();
        double[] ladder = [.. Enumerable.Reverse(sizes).Select(size => -size), .. sizes];
        for (int rung = 1; rung < ladder.Length; rung++)
        {
            if (LevelBetween(ladder[rung - 1], ladder[rung]) is { } level)
            {
                return level;
            }
        }

        return null;
    }

    private double? LevelBetween(double low, double high)
    {
        if (!(DriftAt(low) > 0 && DriftAt(high) <= 0 && IsRegular(low) && IsRegular(high)))
        {
            return null;
        }

        // A drift can also change sign where the volatility vanishes, as at zero.
        if (low * high < 0 && !IsRegular(0))
        {
            return null;
        }

        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            if (DriftAt(middle) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }
}
