namespace Semiclassical.Hpc;

/// <summary>One thread's solver for the chunks of a batch. Each state is solved from cold.</summary>
internal class BatchWorker(Solver solver)
{
    /// <summary>The states in a chunk: a whole number of registers, and few where each state is slow.</summary>
    public static int ChunkFor(Solver solver) => solver.Model.Count <= 4 ? 32 : Math.Max(1, 40 / solver.Model.Count);

    protected Workspace Workspace { get; } = solver.CreateWorkspace();

    public static BatchWorker For(Solver solver) => solver is { Engine: SweepEngine, Model.Count: <= 4, Options.Order: < 2, Frame: SeparableFrame { IsBuiltIn: true } }
        ? Simd.Bits switch { 512 => InLanes<Lanes512>(solver), 256 => InLanes<Lanes256>(solver), _ => InLanes<Lanes128>(solver) }
        : new BatchWorker(solver);

    public virtual void Solve(in Batch batch, int first, int end)
    {
        for (int state = first; state < end; state++)
        {
            Workspace.ForgetPrices();
            batch.Summary(state) = Workspace.Solve(batch.Time(state), batch.Prices(state), batch.Wealth(state), batch.Holdings(state));
        }
    }

    private static BatchWorker InLanes<V>(Solver solver)
        where V : unmanaged, ILanes<V> => solver.Model.Count switch
        {
            1 => new LaneWorker<V, One>(solver),
            2 => new LaneWorker<V, Two>(solver),
            3 => new LaneWorker<V, Three>(solver),
            _ => new LaneWorker<V, Four>(solver),
        };
}
