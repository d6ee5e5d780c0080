namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Builds Brownian paths from the coarse to the fine: first the end, then the middle, then the quarters. The first normal numbers
/// then decide the most, and those are the ones that Sobol points spread best.
/// </summary>
internal sealed class BrownianBridge
{
    private readonly List<(int Left, int Middle, int Right)> bisections = [];
    private readonly int steps;

    public BrownianBridge(int steps)
    {
        this.steps = steps;
        var gaps = new Queue<(int Left, int Right)>([(0, steps)]);
        while (gaps.TryDequeue(out (int Left, int Right) gap))
        {
            int middle = (gap.Left + gap.Right) / 2;
            if (middle > gap.Left)
            {
                bisections.Add((gap.Left, middle, gap.Right));
                gaps.Enqueue((gap.Left, middle));
                gaps.Enqueue((middle, gap.Right));
            }
        }
    }

    /// <summary>Turns a row of normal numbers for each step into a row of positions for each time, with unit variance a step.</summary>
    /// <param name="normals">The most important row comes first.</param>
    /// <param name="positions">It has one more row than there are steps, and the first stays zero.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Build<V>(Matrix normals, Matrix positions)
        where V : unmanaged, ILanes<V>
    {
        Rows<V>.AddScaled(positions[0], Math.Sqrt(steps), normals[0], positions[steps]);
        for (int drawn = 1; drawn < steps; drawn++)
        {
            (int left, int middle, int right) = bisections[drawn - 1];
            double share = (double)(middle - left) / (right - left);
            V spread = V.All(Math.Sqrt(share * (right - middle)));
            for (int at = 0; at < positions.Columns; at += V.Count)
            {
                V start = positions[left].Load<V>(at);
                V mean = V.MultiplyAdd(V.All(share), positions[right].Load<V>(at) - start, start);
                positions[middle].Store(at, V.MultiplyAdd(spread, normals[drawn].Load<V>(at), mean));
            }
        }
    }
}
