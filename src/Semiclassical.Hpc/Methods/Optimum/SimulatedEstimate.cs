namespace Semiclassical.Hpc.Methods;

/// <summary>A simulated gradient, kept as what order 1 leaves out. That remainder changes slowly, so nearby solves add it as it is.</summary>
internal sealed class SimulatedEstimate : GradientEstimate
{
    // The remainder changes with g = ∇S1, which each solve gives afresh, and beyond that as the model bends and the time left shrinks.
    // The stress project's `accuracy` command checks these in its row for warm solves.
    private const double CorrectionMargin = 1;
    private const double BendMargin = 2;
    private const double AgeingMargin = 3;

    private readonly double[] remainder;
    private readonly double[] correction;
    private readonly double[] start;
    private readonly double solvedTimeLeft;
    private readonly double meanRemainder;
    private readonly double remainderPerCorrection;

    public SimulatedEstimate(Expander solved, double timeLeft, SimulatedValue truth)
        : base(truth.GradientError.ToArray())
    {
        remainder = [.. truth.Gradient.ToArray().Select((gradient, i) => gradient - solved.Expansion.Gradient(i))];
        correction = solved.Expansion.Correction.ToArray();
        start = solved.Point.Position.ToArray();
        solvedTimeLeft = timeLeft;
        meanRemainder = remainder.Average(Math.Abs);
        remainderPerCorrection = remainder.Max(Math.Abs) / (correction.Max(Math.Abs) + 1e-300);
    }

    public override void AddTo(double share, Expander solved, double timeLeft, Span<double> gradient, Span<double> staleness)
    {
        double ageing = AgeingMargin * Math.Abs(timeLeft - solvedTimeLeft) / Math.Min(timeLeft, solvedTimeLeft);
        double largestBend = 0;
        for (int i = 0; i < start.Length; i++)
        {
            largestBend = Math.Max(largestBend, Bend(solved, i));
        }

        for (int i = 0; i < start.Length; i++)
        {
            double own = Math.Abs(remainder[i]) * ((BendMargin * Bend(solved, i)) + ageing);
            double fromOthers = meanRemainder * (largestBend + ageing);
            double fromCorrection = CorrectionMargin * remainderPerCorrection * Math.Abs(solved.Expansion.Correction[i] - correction[i]);
            gradient[i] += share * (solved.Expansion.Gradient(i) + remainder[i]);
            staleness[i] += share * (own + fromOthers + fromCorrection);
        }
    }

    // An asset's move, as a share of the distance over which its model bends.
    private double Bend(Expander solved, int asset) =>
        Math.Abs(solved.Point.Position[asset] - start[asset]) * solved.Value.Frame.Nonlinearity(asset, start[asset]);
}
