namespace Semiclassical.Hpc;

/// <summary>Extrapolates the expansions from finer and finer meshes, and estimates the error in the tolerance's own measure.</summary>
internal sealed unsafe class Refinement<V>(Arena arena, Frame frame)
    where V : unmanaged, ILanes<V>
{
    private readonly Extrapolation<V> table = new(arena, Expansion.LengthFor(frame.Count));
    private double lastDifference;

    public int Depth => table.Depth;

    public void Reset() => table.Reset();

    /// <summary>Overwrites one mesh's result with the best estimate so far, and returns its error.</summary>
    public double Add(int level, int steps, Point point, Expansion result)
    {
        table.Add(steps, result.Data);
        double difference = table.Depth > 1 ? Difference(point, result) : double.PositiveInfinity;

        // Two extrapolants can agree by chance, so the estimate may fall only so fast from one mesh to the next.
        // A problem that needs more than four meshes converges slowly, and gets a wider margin.
        double error = level < 4 ? Math.Max(3 * difference, lastDifference / 200) : Math.Max(5 * difference, lastDifference / 50);
        lastDifference = difference;
        return error;
    }

    // The distance between the last two extrapolants.
    private double Difference(Point point, Expansion result)
    {
        double* other = table.RunnerUp, momentum = other + (result.Momentum - result.Data), correction = other + (result.Correction - result.Data);
        double kappa = frame.Investor.Kappa, largest = 0, change = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            // The floor, a Sharpe ratio of 1e-8, keeps the measure finite where every holding is zero.
            largest = Math.Max(largest, (Math.Abs(point.Myopic[i] + (kappa * (result.Momentum[i] + result.Correction[i]))) + 1e-8) * point.InverseScale[i]);
            change = Math.Max(change, (Math.Abs(result.Momentum[i] - momentum[i]) + Math.Abs(result.Correction[i] - correction[i])) * point.InverseScale[i]);
        }

        double value = (Math.Abs(result.S0 - other[0]) + Math.Abs(result.S1 - other[1])) / ((1 / frame.Investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1));
        return Math.Max(Math.Abs(kappa) * change / largest, value);
    }
}
