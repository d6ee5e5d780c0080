using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The sweep for N assets, at most four, on a register of states at once.</summary>
internal sealed class LaneSweep<V, N>
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private readonly LanePath<V, N> path;
    private readonly LaneNewton<V, N> newton;
    private readonly LaneAdjoint<V, N> adjoint;
    private readonly SolverOptions options;
    private readonly Row timesLeft;
    private readonly Row s0;
    private readonly Row s1;

    public LaneSweep(Arena arena, SeparableFrame<V> frame, SolverOptions options)
    {
        this.options = options;
        path = new(arena, frame);
        newton = new(arena, path);
        adjoint = new(arena, path);
        timesLeft = arena.Row(V.Count);
        s0 = arena.Row(V.Count);
        s1 = arena.Row(V.Count);
    }

    /// <summary>A bit for each lane that has not failed.</summary>
    public uint Sound => path.Sound.SignBits();

    public int Iterations { get; private set; }

    public double LongestTimeLeft => LaneMath.Largest(path.TimeLeft);

    /// <summary>Gives a lane its state. With no time left it is idle, and its position is not read.</summary>
    public void Load(int lane, double timeLeft, Row position)
    {
        timesLeft[lane] = timeLeft;
        for (int i = 0; i < N.Value; i++)
        {
            path[0].Position.Lanes(i)[lane] = timeLeft > 0 ? position[i] : 0;
        }
    }

    /// <summary>Starts from cold, once every lane is loaded.</summary>
    public void Begin()
    {
        path.Begin(timesLeft.Load<V>(0));
        Iterations = 0;
    }

    /// <summary>Solves on a mesh of the family, starting from the mesh before.</summary>
    public void Solve(in Mesh mesh, int steps)
    {
        path.Refine(mesh, steps);
        Iterations += newton.Solve(options.Tolerance);
        s0.Store(0, newton.Value);
        s1.Store(0, adjoint.Run(options.Order));
    }

    /// <summary>Writes one lane's expansion on the last mesh.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Read(int lane, Expansion result)
    {
        LaneNode<V, N> first = path[0];
        result.S0 = s0[lane];
        result.S1 = s1[lane];
        for (int i = 0; i < N.Value; i++)
        {
            result.Momentum[i] = first.Momentum.Lanes(i)[lane];
            result.Correction[i] = first.Adjoint.Lanes(i)[lane];
            for (int j = 0; j < N.Value; j++)
            {
                result.Hessian[i, j] = first.Hessian.Lanes((i * N.Value) + j)[lane];
            }
        }
    }
}
