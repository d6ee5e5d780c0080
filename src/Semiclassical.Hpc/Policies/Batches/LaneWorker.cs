using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Solves a register of states at once, on the meshes of the stiffest. Each is judged by the same rule as a single solve.</summary>
internal sealed class LaneWorker<V, N> : BatchWorker
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    /// <summary>No error estimate is finite on fewer.</summary>
    private const int FewestMeshes = 3;

    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly LaneSweep<V, N> sweep;
    private readonly PolicySolver[] solvers = new PolicySolver[V.Count];
    private readonly Refinements<V>[] tables = new Refinements<V>[V.Count];

    public LaneWorker(Policy policy)
        : base(policy)
    {
        this.policy = policy;
        ValueFunction value = policy.Value;
        sweep = new(arena, (SeparableFrame<V>)value.Frame, value.Options);
        for (int lane = 0; lane < V.Count; lane++)
        {
            solvers[lane] = new PolicySolver(policy);
            tables[lane] = new Refinements<V>(arena, value.Frame, value.Options.Tolerance, solvers[lane].Expander.Expansion);
        }
    }

    public override void Solve(in Batch batch, int first, int end)
    {
        for (; first < end; first += V.Count)
        {
            int count = Math.Min(V.Count, end - first);
            uint solved = batch.Cancellation.IsCancellationRequested ? 0 : SolveTogether(batch, first, count);
            for (int lane = 0; lane < count; lane++)
            {
                if ((solved & (1u << lane)) == 0)
                {
                    base.Solve(batch, first + lane, first + lane + 1);
                }
            }
        }
    }

    // A bit for each state that it settles.
    [MethodImpl(AggressiveOptimization)]
    private uint SolveTogether(in Batch batch, int first, int count)
    {
        Load(batch, first, count);
        var mesh = Mesh.For(sweep.LongestTimeLeft, ((SweepEngine)policy.Value.Engine).FastestRate);
        if (mesh.Steps(FewestMeshes - 1) > LanePath<V, N>.MostSteps)
        {
            return 0;
        }

        foreach (Refinements<V> table in tables)
        {
            table.Begin(mesh);
        }

        uint solved = 0;
        for (int level = 0; (sweep.Sound & ~solved) != 0 && mesh.Steps(level) <= LanePath<V, N>.MostSteps; level++)
        {
            sweep.Solve(mesh, (int)mesh.Steps(level));
            ReadLanes(sweep.Sound & ~solved);
            for (uint open = sweep.Sound & ~solved; open != 0; open &= open - 1)
            {
                int lane = (int)uint.TrailingZeroCount(open);
                int state = first + lane;
                PolicySolver solver = solvers[lane];
                Refinements<V> table = tables[lane];
                table.Accept(solver.Expander.Point, solver.Expander.Expansion);
                if (table.IsFinished)
                {
                    Outcome outcome = table.Outcome with { Steps = table.Steps, Iterations = sweep.Iterations };
                    solver.ForgetHoldings();
                    batch.Summary(state) = solver.Finish(outcome, batch.Time(state), batch.Wealth(state), batch.Holdings(state));
                    solved |= 1u << lane;
                }
            }
        }

        return solved;
    }

    // All are read before any is judged, because a register cannot be loaded from single numbers that are still being stored.
    [MethodImpl(AggressiveOptimization)]
    private void ReadLanes(uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = (int)uint.TrailingZeroCount(lanes);
            sweep.Read(lane, solvers[lane].Expander.Expansion);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Load(in Batch batch, int first, int count)
    {
        for (int lane = 0; lane < V.Count; lane++)
        {
            int state = first + lane;
            Point point = solvers[lane].Expander.Point;
            bool usable = lane < count && policy.Fault(batch.Time(state), batch.Prices(state), batch.Wealth(state), N.Value) is null;
            if (usable)
            {
                policy.Value.Frame.Locate(batch.Prices(state), point);
            }

            sweep.Load(lane, usable ? policy.Investment.TimeLeft(batch.Time(state)) : 0, point.Position);
        }

        sweep.Begin();
    }
}
