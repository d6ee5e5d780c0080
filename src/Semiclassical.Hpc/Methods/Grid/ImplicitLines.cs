namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The tridiagonal systems I − h J along one axis of a grid, where J is that axis's drift and diffusion. All the lines are
/// eliminated side by side, so that none waits for its own last division.
/// </summary>
/// <param name="axis">The axis along the lines.</param>
/// <param name="along">The distance in the grid's storage between neighbours on a line.</param>
/// <param name="lines">The number of lines.</param>
/// <param name="across">The distance between neighbouring lines.</param>
internal sealed class ImplicitLines(GridAxis axis, int along, int lines, int across)
{
    private readonly Factors[] factors = new Factors[axis.Nodes.Length * lines];

    /// <summary>Factorises for a step, from each node's steered drift in cells a year. At the two ends it must not point outward.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Factorise(double step, ReadOnlySpan<double> drifts)
    {
        int last = axis.Nodes.Length - 1;
        for (int node = 0; node <= last; node++)
        {
            bool isEnd = node == 0 || node == last;
            double stretch = axis.Nodes[node].Stretch;
            double diffusion = isEnd ? 0 : step * stretch * stretch / 2;

            // Differences are central, but one-sided at the ends.
            double central = isEnd ? 0 : step / 2;
            double backward = node == last ? step : central;
            double forward = node == 0 ? step : central;
            for (int line = 0; line < lines; line++)
            {
                double drift = drifts[(node * along) + (line * across)];
                double lower = (backward * drift) - diffusion;
                double upper = -(forward * drift) - diffusion;
                double upperBefore = node == 0 ? 0 : factors[((node - 1) * lines) + line].Upper;
                double inversePivot = 1 / (1 - lower - upper - (lower * upperBefore));
                factors[(node * lines) + line] = new Factors(lower, inversePivot, upper * inversePivot);
            }
        }
    }

    /// <summary>Solves every line in place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(Span<double> values)
    {
        int last = axis.Nodes.Length - 1;
        for (int node = 0; node <= last; node++)
        {
            int back = node == 0 ? 0 : along;
            int at = node * along;
            foreach (Factors factor in factors.AsSpan(node * lines, lines))
            {
                values[at] = (values[at] - (factor.Lower * values[at - back])) * factor.InversePivot;
                at += across;
            }
        }

        for (int node = last - 1; node >= 0; node--)
        {
            int at = node * along;
            foreach (Factors factor in factors.AsSpan(node * lines, lines))
            {
                values[at] -= factor.Upper * values[at + along];
                at += across;
            }
        }
    }

    private readonly record struct Factors(double Lower, double InversePivot, double Upper);
}
