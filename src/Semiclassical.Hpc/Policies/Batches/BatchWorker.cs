using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>One thread's solver for the chunks of a batch. Each state is solved from cold.</summary>
internal class BatchWorker(Policy policy)
{
    private const int MostAssetsInLanes = 4;

    private readonly PolicySolver solver = new(policy);

    /// <summary>The states in a chunk: a whole number of registers, and few where each state is slow.</summary>
    public static int ChunkSize(int assets) => assets <= MostAssetsInLanes ? 32 : Math.Max(1, 40 / assets);

    public static BatchWorker For(Policy policy)
    {
        bool isPlainSweep = policy.Value is { Engine: SweepEngine { Factors: null }, Options: { Order: < 2, Accuracy: null } };
        if (!isPlainSweep || policy.Value.Frame is not SeparableFrame { IsBuiltIn: true, Count: <= MostAssetsInLanes })
        {
            return new BatchWorker(policy);
        }

        return Simd.Bits switch
        {
            512 => InLanes<Lanes512>(policy),
            256 => InLanes<Lanes256>(policy),
            _ => InLanes<Lanes128>(policy),
        };
    }

    public virtual void Solve(in Batch batch, int first, int end)
    {
        for (int state = first; state < end; state++)
        {
            solver.ForgetPrices();
            batch.Summary(state) = batch.Cancellation.IsCancellationRequested
                ? new SolveSummary(Outcome.Cancelled, policy.Value)
                : solver.Solve(batch.Time(state), batch.Prices(state), batch.Wealth(state), batch.Holdings(state), batch.Cancellation);
        }
    }

    private static BatchWorker InLanes<V>(Policy policy)
        where V : unmanaged, ILanes<V> => policy.Value.Frame.Count switch
        {
            1 => new LaneWorker<V, One>(policy),
            2 => new LaneWorker<V, Two>(policy),
            3 => new LaneWorker<V, Three>(policy),
            _ => new LaneWorker<V, Four>(policy),
        };
}
