using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>Applies the limits to a solve or a tick. It starts each time from its last result. For one thread at a time; it allocates nothing.</summary>
internal abstract class Projector
{
    public static Projector For(Policy policy) => Simd.Bits switch
    {
        512 => new OfWidth<Lanes512>(policy),
        256 => new OfWidth<Lanes256>(policy),
        _ => new OfWidth<Lanes128>(policy),
    };

    /// <summary>Overwrites exposures with the allowed ones nearest to them in the covariance metric.</summary>
    public abstract ProgramStatus Project(in Valuation state, Row exposures);

    /// <summary>Makes the next call start from cold.</summary>
    public abstract void Reset();

    private sealed class OfWidth<V> : Projector
        where V : unmanaged, ILanes<V>
    {
        private readonly Arena arena = new();
        private readonly WeightLimits<V> limits;
        private readonly SolverPair<V> solver;
        private readonly bool hasBenchmark;

        public OfWidth(Policy policy)
        {
            limits = new(arena, policy);
            solver = new(arena, limits.Program, inverse: null);
            hasBenchmark = policy.Outlook.HasBenchmark;
        }

        public override void Reset() => solver.Reset();

        [MethodImpl(AggressiveOptimization)]
        public override ProgramStatus Project(in Valuation state, Row exposures)
        {
            ConvexProgram program = limits.Program;
            limits.Write(state, riskScale: 1);
            if (hasBenchmark)
            {
                // The limit is then on the distance from the benchmark, which only a trade follows.
                program.MostVariance = double.PositiveInfinity;
            }

            exposures.ClearPadding();
            program.Multiply(exposures, program.Pull);
            if (limits.Allows(exposures, program.Pull))
            {
                return ProgramStatus.Solved;
            }

            ProgramStatus status = solver.Solve();
            solver.Last.X.CopyTo(exposures);
            if (status != ProgramStatus.Solved)
            {
                arena.ClearNaNs();
                solver.Reset();
            }

            return status;
        }
    }
}
