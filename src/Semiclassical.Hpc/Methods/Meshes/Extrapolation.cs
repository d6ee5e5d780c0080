using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Neville's table in h² for a flat block of results. It keeps the last row only.</summary>
internal sealed class Extrapolation<V>(Arena arena, int length)
    where V : unmanaged, ILanes<V>
{
    public const int Columns = 6;

    private readonly Matrix row = arena.Matrix(Columns, length);
    private readonly Row factors = arena.Row(Columns);
    private readonly Row finenesses = arena.Row(Columns);
    private readonly Row roundings = arena.Row(Columns);
    private bool isRounded;

    /// <summary>The number of meshes behind the best estimate.</summary>
    public int Depth { get; private set; }

    /// <summary>The estimate that leaves out the coarsest mesh.</summary>
    public Row RunnerUp
    {
        [MethodImpl(AggressiveInlining)]
        get => row[Math.Max(Depth - 2, 0)];
    }

    /// <summary>A bound on the rounding in the best estimate: each mesh's own, times the size of its weight.</summary>
    public double Rounding
    {
        [MethodImpl(AggressiveInlining)]
        get => isRounded ? roundings[Depth - 1] : 0;
    }

    public void Reset()
    {
        Depth = 0;
        if (isRounded)
        {
            isRounded = false;
            roundings.Clear();
        }
    }

    /// <summary>Takes one mesh's results, its 1/h² and its rounding, and overwrites the results with the best estimate at zero step.</summary>
    /// <remarks>The estimate draws on at most as many of the latest meshes as there are columns.</remarks>
    [MethodImpl(AggressiveOptimization)]
    public void Add(double fineness, Row values, double rounding = 0, int columns = Columns)
    {
        int depth = Math.Min(Depth, columns - 1);
        WriteFactors(fineness, depth);
        isRounded |= rounding > 0;
        if (isRounded)
        {
            CarryRounding(rounding, depth);
        }

        Matrix estimates = row;
        Row multiples = factors;
        for (int at = 0; at < length; at += V.Count)
        {
            V value = values.Load<V>(at);
            for (int column = 0; column < depth; column++)
            {
                V coarse = estimates[column].Load<V>(at);
                estimates[column].Store(at, value);
                value = V.MultiplyAdd(value - coarse, V.All(multiples[column]), value);
            }

            estimates[depth].Store(at, value);
            values.Store(at, value);
        }

        Depth = depth + 1;
    }

    // Each column adds to the one before it this multiple of that one's change since the last mesh. The newest mesh stands first.
    [MethodImpl(AggressiveInlining)]
    private void WriteFactors(double fineness, int depth)
    {
        for (int column = depth - 1; column >= 0; column--)
        {
            factors[column] = finenesses[column] / (fineness - finenesses[column]);
            finenesses[column + 1] = finenesses[column];
        }

        finenesses[0] = fineness;
    }

    [MethodImpl(AggressiveInlining)]
    private void CarryRounding(double rounding, int depth)
    {
        for (int column = 0; column < depth; column++)
        {
            double coarse = roundings[column];
            roundings[column] = rounding;
            rounding += (rounding + coarse) * factors[column];
        }

        roundings[depth] = rounding;
    }
}
