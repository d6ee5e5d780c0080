using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The sweep for separable models: by leapfrog where the options ask for the sweep, and otherwise by the midpoint rule.</summary>
internal sealed class SweepEngine(SweepForm form, SolverOptions options) : Engine
{
    public override SolveMethod Method => SolveMethod.Sweep;

    public double FastestRate => form.FastestRate;

    public override Evaluator CreateEvaluator(Expansion shape) => Simd.Bits switch
    {
        512 => CreateEvaluator<Lanes512>(shape),
        256 => CreateEvaluator<Lanes256>(shape),
        _ => CreateEvaluator<Lanes128>(shape),
    };

    private Evaluator CreateEvaluator<V>(Expansion shape)
        where V : unmanaged, ILanes<V>
    {
        Evaluator ByLeapfrog() => new SweepEvaluator<V, Leapfrog>(form, options, shape);
        return options.Method == SolveMethod.Sweep
            ? ByLeapfrog()
            : new FallbackEvaluator(new SweepEvaluator<V, Midpoint>(form, options, shape), ByLeapfrog, FastestRate);
    }
}
