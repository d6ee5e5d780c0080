namespace Semiclassical.Hpc;

/// <summary>Solves a register of states at once, on the meshes of the stiffest. Each is judged by the same rule as a single solve.</summary>
internal sealed unsafe class LaneWorker<V, N> : BatchWorker
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private readonly Arena arena = new();
    private readonly Solver solver;
    private readonly LanePath<V, N> path;
    private readonly (Workspace Workspace, Refinements<V> Table)[] lanes;

    public LaneWorker(Solver solver)
        : base(solver)
    {
        (this.solver, path) = (solver, new(arena, (SeparableFrame<V>)solver.Frame));
        lanes = [.. Enumerable.Range(0, V.Count).Select(_ => (solver.CreateWorkspace(), new Refinements<V>(arena, solver.Frame, solver.Options.Tolerance)))];
    }

    public override void Solve(in Batch batch, int first, int end)
    {
        for (; first < end; first += V.Count)
        {
            uint solved = SolveTogether(batch, first, Math.Min(V.Count, end - first));
            for (int state = first; state < Math.Min(end, first + V.Count); state++, solved >>= 1)
            {
                if ((solved & 1) == 0)
                {
                    base.Solve(batch, state, state + 1);
                }
            }
        }
    }

    // A bit for each state that it settles.
    [MethodImpl(AggressiveOptimization)]
    private uint SolveTogether(in Batch batch, int first, int count)
    {
        V timesLeft = V.Zero;
        for (int lane = 0; lane < V.Count; lane++)
        {
            bool usable = lane < count && solver.Fault(batch.Time(first + lane), batch.Prices(first + lane), batch.Wealth(first + lane), N.Value) is null;
            if (usable)
            {
                ((double*)&timesLeft)[lane] = solver.Horizon - batch.Time(first + lane);
                solver.Frame.Locate(batch.Prices(first + lane), lanes[lane].Workspace.Point);
                lanes[lane].Table.Restart();
            }

            for (int i = 0; i < N.Value; i++)
            {
                path.Start(i)[lane] = usable ? lanes[lane].Workspace.Point.Position[i] : 0;
            }
        }

        path.Begin(timesLeft);
        var mesh = Mesh.For(LaneMath.Largest(timesLeft), ((SweepEngine)solver.Engine).FastestRate);
        uint solved = 0;
        for (int level = 0, steps = 0; (path.Sound.SignBits() & ~solved) != 0 && mesh.Steps(level) <= LanePath<V, N>.MostSteps; level++)
        {
            steps += (int)mesh.Steps(level);
            path.Solve(mesh, (int)mesh.Steps(level), solver.Options.Tolerance);
            path.Correct(solver.Options.Order);
            for (uint open = path.Sound.SignBits() & ~solved; open != 0; open &= open - 1)
            {
                int lane = (int)uint.TrailingZeroCount(open), state = first + lane;
                (Workspace workspace, Refinements<V> table) = lanes[lane];
                path.Read(lane, workspace.Expansion);
                if (table.Add(mesh, level, workspace.Point, workspace.Expansion) is { Status: SolveStatus.Converged } outcome)
                {
                    batch.Summary(state) = workspace.Accept(outcome with { Steps = steps, Iterations = path.Iterations }, batch.Time(state), batch.Prices(state), batch.Wealth(state), batch.Holdings(state));
                    solved |= 1u << lane;
                }
            }
        }

        return solved;
    }
}
