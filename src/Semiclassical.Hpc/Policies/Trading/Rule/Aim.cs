using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// A quick estimate of the exposures that a pull leads to if trading is free: the unlimited ones, clipped to their bounds,
/// cut to the gross limit and shrunk to the volatility's. It also says how much less the limits let a position answer its pull.
/// </summary>
internal sealed class Aim<V>(Arena arena, ConvexProgram program, HessianInverse inverse)
    where V : unmanaged, ILanes<V>
{
    private const double LeastFreedom = 1e-3;
    private const int GrossCuts = 5;

    private readonly Row risk = arena.Row(program.Count);

    public Row Exposures { get; } = arena.Row(program.Count);

    /// <summary>What the volatility limit shrank them by: at least 1.</summary>
    public double Tightness { get; private set; }

    /// <summary>Takes a pull, under the limits that the program has.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Follow(Row pull, double mostGross)
    {
        Row aim = Exposures;
        inverse.Solve(pull, aim);
        for (int i = 0; i < aim.Length; i += V.Count)
        {
            V unlimited = V.MultiplyAdd(V.All(program.Share), aim.Load<V>(i), program.Centre.Load<V>(i));
            aim.Store(i, V.Min(V.Max(unlimited, program.Lower.Load<V>(i)), program.Upper.Load<V>(i)));
        }

        Tightness = 1;
        for (int cut = 0; cut < GrossCuts && program.RowValue<V>(ConvexProgram.AbsoluteRow, aim) > mostGross; cut++)
        {
            CutToward(mostGross);
        }

        if (double.IsFinite(program.MostVariance))
        {
            program.WriteRisk(aim, risk);
            Tightness = Math.Max(1, Math.Sqrt(Math.Abs(program.Variance<V>(aim, risk)) / program.MostVariance));
        }

        for (int i = 0; i < aim.Length && Tightness > 1; i += V.Count)
        {
            V centre = program.Centre.Load<V>(i);
            aim.Store(i, V.MultiplyAdd(aim.Load<V>(i) - centre, V.All(1 / Tightness), centre));
        }
    }

    // A gross limit takes the same return off every position, and so closes the weak ones. This is one Newton step on that return.
    [MethodImpl(AggressiveOptimization)]
    private void CutToward(double mostGross)
    {
        Row weights = program.Coefficients[ConvexProgram.AbsoluteRow];
        Row stiffness = inverse.Stiffness;
        V slope = V.Zero;
        for (int i = 0; i < weights.Length; i += V.Count)
        {
            slope += V.Greater(V.Abs(Exposures.Load<V>(i)), V.Zero) & (weights.Load<V>(i) * weights.Load<V>(i) / stiffness.Load<V>(i));
        }

        double excess = program.RowValue<V>(ConvexProgram.AbsoluteRow, Exposures) - mostGross;
        V charge = V.All(excess / slope.Sum());
        for (int i = 0; i < weights.Length; i += V.Count)
        {
            V cut = charge * weights.Load<V>(i) / stiffness.Load<V>(i);
            V exposure = Exposures.Load<V>(i);
            Exposures.Store(i, exposure - V.Min(V.Max(exposure, -cut), cut));
        }
    }

    /// <summary>The chance that an exposure is between its bounds, if unlimited it is normal about the centre with this variance.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Freedom(int i, V variance)
    {
        V centre = program.Centre.Load<V>(i);
        V perExposure = V.All(1) / V.Sqrt(V.MultiplyAdd(V.All(2), variance, V.All(1e-200)));
        V above = Erf((program.Upper.Load<V>(i) - centre) * perExposure);
        V below = Erf((program.Lower.Load<V>(i) - centre) * perExposure);
        return V.Max(V.All(0.5) * (above - below), V.All(LeastFreedom));
    }

    // Pólya's approximation, which is within 0.7%.
    [MethodImpl(AggressiveInlining)]
    private static V Erf(V x)
    {
        V size = V.Sqrt(V.Max(V.All(1) - LaneMath.Exp(V.All(-4 / Math.PI) * x * x), V.Zero));
        return V.Select(V.Greater(x, V.Zero), size, -size);
    }
}
