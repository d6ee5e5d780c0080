using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The sweep for separable models, by the midpoint rule. With full matrices it takes leapfrog where the options ask for the sweep, or
/// the midpoint rule fails. Leapfrog's meshes are too long for the factor passes.
/// </summary>
internal sealed class SweepEngine(SweepForm form, SolverOptions options) : Engine
{
    public override SolveMethod Method => SolveMethod.Sweep;

    public double FastestRate => form.FastestRate;

    public override FactorForm? Factors => form is FactoredForm ? form.Frame.Factors : null;

    public override Engine WithValue() => form is FactoredForm factored ? new SweepEngine(factored.WithValue(), options) : this;

    public override Evaluator CreateEvaluator(Expansion shape) => Simd.Bits switch
    {
        512 => CreateEvaluator<Lanes512>(shape),
        256 => CreateEvaluator<Lanes256>(shape),
        _ => CreateEvaluator<Lanes128>(shape),
    };

    private Evaluator CreateEvaluator<V>(Expansion shape)
        where V : unmanaged, ILanes<V>
    {
        if (form is FactoredForm)
        {
            return new SweepEvaluator<V, Midpoint>(form, options, shape);
        }

        Evaluator ByLeapfrog() => new SweepEvaluator<V, Leapfrog>(form, options, shape);
        return options.Method == SolveMethod.Sweep
            ? ByLeapfrog()
            : new FallbackEvaluator(new SweepEvaluator<V, Midpoint>(form, options, shape), ByLeapfrog, FastestRate);
    }
}
