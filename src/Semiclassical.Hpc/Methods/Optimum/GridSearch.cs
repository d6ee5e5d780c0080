using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Finds the true gradient for one or two assets on ever finer grids. An estimate's error is its difference from the estimate before,
/// plus the change that narrowing the range makes; that is counted as one standard error.
/// </summary>
internal sealed class GridSearch
{
    public const int MostAssets = 2;

    private const int FewestCells = 16;
    private const int MostCellsForOne = 2048;
    private const int MostCellsForTwo = 256;

    /// <summary>A coarse grid can misjudge the ends of its range, so they are blamed only from this share of the most cells.</summary>
    private const double ShareToBlameEnds = 0.25;

    /// <summary>Errors are measured this share of the range to each side of the start, since at one point they may cancel by chance.</summary>
    private const double ReachShare = 0.015;

    private readonly Expander solved;
    private readonly AssetFunctions functions;
    private readonly AxisRange[] ranges;
    private readonly double[] start;
    private readonly double[] reach;
    private readonly double timeLeft;
    private readonly double relaxations;

    public GridSearch(Expander solved, double timeLeft, double accuracy)
    {
        this.solved = solved;
        this.timeLeft = timeLeft;
        functions = new AssetFunctions(solved.Value.Frame);
        start = solved.Point.Position.ToArray();
        relaxations = SimulationPlan.Relaxations(solved, timeLeft);
        ranges = [.. start.Select((position, i) => new AxisRange(functions, i, position, timeLeft, accuracy))];
        reach = [.. ranges.Select((range, i) => ReachShare * (range.Last - range.First) / range.Stretch(start[i]))];
    }

    private delegate void GradientReader(double factor, ReadOnlySpan<double> position, Span<double> sum);

    private static Outcome NoRange => Outcome.Failed("no grid covers the prices that the paths reach well enough for solver.accuracy");

    /// <summary>Fills a blend, or returns why it could not.</summary>
    public Outcome? Run(Blend blend, CancellationToken cancellation)
    {
        if (!ranges.All(range => double.IsFinite(range.Last - range.First)))
        {
            return NoRange;
        }

        int mostCells = start.Length == 1 ? MostCellsForOne : MostCellsForTwo;
        GridValue coarsest = Solve(Equation(FewestCells), FewestCells, cancellation);
        GridPair earlier = Refine(coarsest, FewestCells, cancellation).Pair;
        double weight = 1;
        for (int cells = Finer(FewestCells); weight > 0 && cells < mostCells && !cancellation.IsCancellationRequested; cells = Finer(cells))
        {
            (GridPair pair, AxisRange? open) = Refine(earlier.Fine, cells, cancellation);
            GridValue narrowed = Solve(Equation(cells, narrowed: true), cells, cancellation);
            double[] fromCells = LargestGap(pair.AddGradient, earlier.AddGradient);
            double[] fromEnds = LargestGap(pair.Coarse.AddGradient, narrowed.AddGradient);
            double[] errors = [.. fromCells.Zip(fromEnds, (first, second) => first + second)];
            double[] gradient = new double[start.Length];
            pair.AddGradient(1, start, gradient);
            var scale = new HoldingScale(solved, gradient);
            if (open is null)
            {
                var estimate = new GridEstimate(pair, start, reach, timeLeft, errors);
                weight = blend.Offer(estimate, HoldingScale.FromTruth(scale.Uncertainty(errors)), weight);
            }

            bool endsDecide = scale.Uncertainty(fromEnds) > Math.Max(blend.Target, scale.Uncertainty(fromCells));
            if (cells >= ShareToBlameEnds * mostCells && (open is not null || endsDecide))
            {
                return blend.Settle(weight) ? null : BlameEnds(open ?? ranges[scale.Furthest(fromEnds)]);
            }

            earlier = pair;
        }

        return weight == 0 || blend.Settle(weight) ? null : Outcome.Failed("the finest grid allowed does not reach solver.accuracy");
    }

    // 16, 24, 32, 48, 64, ...
    private static int Finer(int cells) => int.IsPow2(cells) ? cells * 3 / 2 : cells * 4 / 3;

    private GridEquation Equation(int cells, bool narrowed = false)
    {
        GridAxis Axis(int asset) => asset < ranges.Length ? new GridAxis(functions, ranges[asset], cells, narrowed) : GridAxis.Absent;
        return new GridEquation(solved.Value.Frame, Axis(0), Axis(1));
    }

    private GridValue Solve(GridEquation equation, int cells, CancellationToken cancellation) =>
        equation.Solve(timeLeft, relaxations, steps: cells, cancellation);

    // Pairs a grid of this many cells with the next, and says on which axis, if any, the next lets paths reach an edge.
    private (GridPair Pair, AxisRange? Open) Refine(GridValue coarse, int cells, CancellationToken cancellation)
    {
        GridEquation equation = Equation(Finer(cells));
        GridValue fine = Solve(equation, Finer(cells), cancellation);
        return (new GridPair(coarse, fine, (double)Finer(cells) / cells), Array.Find(ranges, equation.LetsPathsReachEdge));
    }

    private Outcome BlameEnds(AxisRange range) => range.MeetsLowerEdge || range.MeetsUpperEdge
        ? DomainEdge.Decides(solved.Value.Frame, range.Asset)
        : NoRange;

    // The largest difference of two gradients, over the corners of the reach.
    private double[] LargestGap(GradientReader first, GradientReader second)
    {
        double[] largest = new double[start.Length];
        for (int corner = 0; corner < 1 << start.Length; corner++)
        {
            double[] position = [.. start.Select((centre, i) => centre + (((corner >> i) & 1) == 0 ? -reach[i] : reach[i]))];
            double[] gap = new double[start.Length];
            first(1, position, gap);
            second(-1, position, gap);
            for (int i = 0; i < gap.Length; i++)
            {
                largest[i] = Math.Max(largest[i], Math.Abs(gap[i]));
            }
        }

        return largest;
    }
}
