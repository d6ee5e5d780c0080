using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The sweep for separable models.</summary>
internal sealed class SweepEngine(SeparableFrame frame, SolverOptions options) : Engine
{
    private readonly NormalModes modes = new(frame);

    public override SolveMethod Method => SolveMethod.Sweep;

    public double FastestRate => modes.FastestRate;

    public override Evaluator CreateEvaluator() => Simd.Bits switch
    {
        512 => new SweepEvaluator<Lanes512>(frame, modes, options),
        256 => new SweepEvaluator<Lanes256>(frame, modes, options),
        _ => new SweepEvaluator<Lanes128>(frame, modes, options),
    };
}
