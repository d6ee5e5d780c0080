using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The midpoint rule, and leapfrog where that gives no answer: a path that skirts the edge of a price's domain can need short steps
/// all the way. Leapfrog's storage is made when it is first needed.
/// </summary>
internal sealed class FallbackEvaluator(Evaluator midpoint, Func<Evaluator> createLeapfrog, double fastestRate) : Evaluator
{
    /// <summary>Past this ωτ, leapfrog would take too long to be worth the chance.</summary>
    private const double MostStiffness = 2000;

    private Evaluator? leapfrog;

    // Warm solves stay with leapfrog for as long as it succeeds.
    private bool needsLeapfrog;

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        Outcome first = default;
        if (!needsLeapfrog)
        {
            first = midpoint.Evaluate(timeLeft, point, result, cancellation);
            if (first.Status is SolveStatus.Converged or SolveStatus.Cancelled || timeLeft * fastestRate > MostStiffness)
            {
                return first;
            }
        }

        leapfrog ??= createLeapfrog();
        Outcome second = leapfrog.Evaluate(timeLeft, point, result, cancellation);
        bool wasRefused = second.Steps == 0 && !needsLeapfrog;
        needsLeapfrog = second.Status == SolveStatus.Converged;
        return wasRefused ? first : second with { Steps = first.Steps + second.Steps, Iterations = first.Iterations + second.Iterations };
    }

    public override bool ValueWaits => !needsLeapfrog && midpoint.ValueWaits;

    public override bool RefineValue(Expansion result) => needsLeapfrog || midpoint.RefineValue(result);

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta) =>
        midpoint.Trace(elapsed, point, positions, momenta);

    public override void Reset()
    {
        midpoint.Reset();
        leapfrog?.Reset();
        needsLeapfrog = false;
    }
}
