using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A user's process: its recorded formulas, and the table of its change of variable.</summary>
internal sealed class CustomProcess : PriceProcess
{
    private readonly Formula formula = new();
    private readonly Symbol[] outputs;

    public CustomProcess(IProcessDynamics dynamics, double? typicalPrice)
        : base(ProcessKind.Custom)
    {
        ArgumentNullException.ThrowIfNull(dynamics);
        Symbol price = formula.Inputs(1)[0];
        outputs = [dynamics.Drift(price), dynamics.Volatility(price)];
        formula.Seal();
        double origin = typicalPrice is { } given ? Require.Finite(given, "typicalPrice") : FindLevel();
        if (!IsRegular(origin))
        {
            throw Require.Invalid($"the process needs a finite drift and a positive volatility at its typicalPrice, but at {origin} they are {DriftAt(origin)} and {VolatilityAt(origin)}");
        }

        ResponseRate = Math.Abs(Evaluate(Series.Line(origin, 1)).Drift[1]);
        Table = new LampertiTable(Evaluate, origin);
    }

    public LampertiTable Table { get; }

    internal override double ResponseRate { get; }

    public override double DriftAt(double price) => Evaluate<Symbol>(price).Drift.Factor;

    public override double VolatilityAt(double price) => Evaluate<Symbol>(price).Volatility.Factor;

    internal override bool Admits(double price) => Table.Covers(price);

    internal override (Symbol Drift, Symbol Volatility) Record(Symbol price) => Evaluate(price);

    private (T Drift, T Volatility) Evaluate<T>(T price)
        where T : IScalar<T>
    {
        T[] values = formula.Replay<T>([price], outputs);
        return (values[0], values[1]);
    }

    private bool IsRegular(double price) => double.IsFinite(DriftAt(price)) && VolatilityAt(price) is > 0 and < double.PositiveInfinity;

    // The first price at which the drift turns from up to down; failing that, the usable price nearest to 1.
    private double FindLevel()
    {
        double[] sizes = [.. Enumerable.Range(-64, 137).Select(i => Math.Pow(10, i / 8.0))], ladder = [.. Enumerable.Reverse(sizes).Select(size => -size), .. sizes];
        foreach ((double from, double to) in ladder.Zip(ladder.Skip(1)).Where(pair => IsRegular(pair.First) && IsRegular(pair.Second) && DriftAt(pair.First) > 0 && DriftAt(pair.Second) <= 0))
        {
            (double low, double high) = (from, to);
            for (int halving = 0; halving < 30; halving++)
            {
                (low, high) = DriftAt((low + high) / 2) > 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
            }

            // A drift can also change sign where the volatility vanishes, as at zero.
            if (low * high > 0 || IsRegular(0))
            {
                return high;
            }
        }

        return sizes.OrderBy(size => Math.Abs(Math.Log(size))).FirstOrDefault(IsRegular, 1);
    }
}
