using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A large separable model with a closed form. Building that form for a new time left costs several sweeps, but each further solve
/// at that time costs only O(n²). So a solve at a new time takes the sweep, and the closed form takes over once a time recurs.
/// </summary>
internal sealed class SweepFirstEngine(ClosedFormEngine closedForm, SeparableFrame frame, SolverOptions options) : Engine
{
    // Smaller books take microseconds either way, and tighter tolerances cost the sweep its single precision.
    private const int FewestAssets = 32;
    private const double TightestTolerance = 5e-7;

    // The closed form costs about as much as this many steps of the sweep, and one more for each asset up to the limit.
    private const int LeastCostInSteps = 45;
    private const int MostCostInSteps = 140;

    /// <summary>The sweep's steps in all, as a multiple of its first mesh's, if it takes five meshes. It usually takes four.</summary>
    private const double StepsPerFirstStep = 10.5;

    private readonly SweepEngine sweep = new(new DenseForm(frame), options);

    /// <summary>An outcome names the sweep where that gave it.</summary>
    public override SolveMethod Method => SolveMethod.ClosedForm;

    /// <summary>Whether the sweep could be faster. Order 2 comes free with the closed form, which is also surer of conjugate points.</summary>
    public static bool Suits(Frame frame, SolverOptions options) =>
        options is { Method: SolveMethod.Auto, Order: < 2, Tolerance: >= TightestTolerance }
        && frame is { Count: >= FewestAssets, Investor.Coupling: <= 0 };

    public override Evaluator CreateEvaluator(Expansion shape) =>
        new SweepFirstEvaluator(this, sweep.CreateEvaluator(shape), closedForm.CreateEvaluator(shape));

    private bool SweepIsFaster(double timeLeft)
    {
        long firstSteps = Midpoint.Meshes(timeLeft, sweep.FastestRate, options.Tolerance, frame.Investor.K).Steps(0);
        return StepsPerFirstStep * firstSteps <= Math.Min(LeastCostInSteps + frame.Count, MostCostInSteps);
    }

    private sealed class SweepFirstEvaluator(SweepFirstEngine engine, Evaluator sweep, Evaluator closedForm) : Evaluator
    {
        private double lastTimeLeft;
        private bool wasSwept;

        // Whether the last solve was at the time of the one before it. The next new time is then likely to recur too.
        private bool timesRecur;

        public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
        {
            bool recurs = timeLeft == lastTimeLeft;
            bool takesSweep = !recurs && !timesRecur && engine.SweepIsFaster(timeLeft);
            lastTimeLeft = timeLeft;
            timesRecur = recurs;
            wasSwept = false;
            if (takesSweep && sweep.Evaluate(timeLeft, point, result, cancellation) is { Status: SolveStatus.Converged } swept)
            {
                wasSwept = true;
                return swept with { Method = SolveMethod.Sweep };
            }

            return closedForm.Evaluate(timeLeft, point, result, cancellation);
        }

        public override bool ValueWaits => wasSwept && sweep.ValueWaits;

        public override bool RefineValue(Expansion result) => !wasSwept || sweep.RefineValue(result);

        public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta) =>
            closedForm.Trace(elapsed, point, positions, momenta);

        public override void Reset()
        {
            sweep.Reset();
            closedForm.Reset();
            lastTimeLeft = 0;
            timesRecur = false;
        }

        // Batches and simulations come back to the same times, and their results must not depend on the order of their states.
        public override void ForgetPrices() => timesRecur = true;
    }
}
