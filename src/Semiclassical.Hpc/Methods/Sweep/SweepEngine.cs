using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The sweep for separable models: by leapfrog where the options ask for the sweep, and otherwise by the midpoint rule.</summary>
internal sealed class SweepEngine(SeparableFrame frame, SolverOptions options) : Engine
{
    private readonly NormalModes modes = new(frame);

    public override SolveMethod Method => SolveMethod.Sweep;

    public double FastestRate => modes.FastestRate;

    public override Evaluator CreateEvaluator() => Simd.Bits switch
    {
        512 => CreateEvaluator<Lanes512>(),
        256 => CreateEvaluator<Lanes256>(),
        _ => CreateEvaluator<Lanes128>(),
    };

    private Evaluator CreateEvaluator<V>()
        where V : unmanaged, ILanes<V>
    {
        Evaluator ByLeapfrog() => new SweepEvaluator<V, Leapfrog>(frame, modes, options);
        return options.Method == SolveMethod.Sweep
            ? ByLeapfrog()
            : new FallbackEvaluator(new SweepEvaluator<V, Midpoint>(frame, modes, options), ByLeapfrog, FastestRate);
    }
}
