namespace Semiclassical.Hpc.Numerics;

/// <summary>The values that a program's variables may be rounded to: zero, the anchor, or whole steps from it that make a large enough move.</summary>
internal sealed class Lattice(Arena arena, ConvexProgram program)
{
    /// <summary>A value within this many steps of the lattice is on it.</summary>
    private const double Precision = 1e-11;

    /// <summary>0 where a move may have any size past the least.</summary>
    public Row Steps { get; } = arena.Row(program.Count);

    /// <summary>The least move, which is whole steps, and at least one. 0 where a variable needs no rounding.</summary>
    public Row LeastMoves { get; } = arena.Row(program.Count);

    /// <summary>The largest least move, in units of risk.</summary>
    public double Coarseness { get; private set; }

    /// <summary>Finishes the rows that the caller wrote, where a least move need not be whole steps.</summary>
    public void Complete()
    {
        Coarseness = 0;
        for (int i = 0; i < program.Count; i++)
        {
            if (Steps[i] > 0)
            {
                LeastMoves[i] = Steps[i] * Math.Max(WholeSteps(i, LeastMoves[i]), 1);
            }

            Coarseness = Math.Max(Coarseness, LeastMoves[i] * program.Roots[i]);
        }
    }

    /// <summary>The most that one least move changes a sum with these coefficients.</summary>
    public double LargestStep<V>(Row coefficients)
        where V : unmanaged, ILanes<V>
    {
        V largest = V.Zero;
        for (int i = 0; i < coefficients.Length; i += V.Count)
        {
            largest = V.Max(largest, V.Abs(coefficients.Load<V>(i)) * LeastMoves.Load<V>(i));
        }

        return LaneMath.Largest(largest);
    }

    /// <summary>The first allowed value from x on, going up (1) or down (−1).</summary>
    public double From(int i, double x, int way)
    {
        double least = LeastMoves[i];
        if (least == 0 || !double.IsFinite(x))
        {
            return x;
        }

        double anchor = program.Anchor[i];
        double along = way * (x - anchor);
        double reach = Steps[i] > 0 ? Steps[i] * WholeSteps(i, along) : along;
        double noise = Noise(i, x);
        if (Math.Abs(reach) < least - noise)
        {
            reach = reach > noise ? least : 0;
        }

        double to = reach == along ? x : anchor + (way * reach);
        bool passesZero = way * x <= noise && way * to > -noise;
        return passesZero ? 0 : to;
    }

    /// <summary>The first allowed value past an allowed x, for a variable with steps.</summary>
    public double After(int i, double x, int way) => From(i, x + (way * 1e-4 * Steps[i]), way);

    /// <summary>Removes the rounding from a point. False if it is not on the lattice.</summary>
    public bool Snap(Row x)
    {
        bool isOn = true;
        for (int i = 0; i < x.Length; i++)
        {
            double below = From(i, x[i], -1);
            isOn &= below >= From(i, x[i], 1);
            x[i] = below;
        }

        return isOn;
    }

    private double WholeSteps(int i, double move) => Math.Ceiling((move - Noise(i, move)) / Steps[i]);

    private double Noise(int i, double x) => (Precision * LeastMoves[i]) + (1e-14 * (Math.Abs(x) + Math.Abs(program.Anchor[i])));
}
