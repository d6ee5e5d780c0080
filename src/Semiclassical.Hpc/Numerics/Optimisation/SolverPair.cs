namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Gives each program to the solver that suits it. The active set is the faster on a dense H, but knows nothing of factors,
/// powers or the distance. The dual solver takes any program, at n³ a step where H is dense.
/// </summary>
internal sealed class SolverPair<V>
    where V : unmanaged, ILanes<V>
{
    private readonly ConvexProgram program;
    private readonly ActiveSetSolver<V>? activeSet;
    private readonly DualSolver<V>? dual;

    /// <param name="arena">Holds the solvers.</param>
    /// <param name="program">The program that they solve.</param>
    /// <param name="inverse">Null if the program will have no power or distance, and <see cref="SolveNearest"/> is not needed.</param>
    public SolverPair(Arena arena, ConvexProgram program, HessianInverse? inverse)
    {
        this.program = program;
        activeSet = program.Factors is null ? new(arena, program) : null;
        dual = activeSet is null || inverse is not null ? new(arena, program, inverse) : null;
        Last = activeSet ?? (ProgramSolver)dual!;
    }

    /// <summary>The solver that holds the last result.</summary>
    public ProgramSolver Last { get; private set; }

    [MethodImpl(AggressiveInlining)]
    public ProgramStatus Solve()
    {
        if (activeSet is not null && !program.HasPower)
        {
            Last = activeSet;
            ProgramStatus status = activeSet.Solve();
            bool limitsDistance = double.IsFinite(program.MostDistance);
            if (status != ProgramStatus.Solved || !limitsDistance || program.Distance<V>(activeSet.X) <= program.MostDistance)
            {
                return status;
            }
        }

        Last = dual!;
        return Last.Solve();
    }

    /// <summary>Solves, or else finds the point that comes nearest to meeting the rows and the variance. False if that fails.</summary>
    public bool SolveNearest()
    {
        if (Solve() is var status && status != ProgramStatus.Solved && Last != dual)
        {
            Last = dual!;
            status = Last.Solve();
        }

        return status == ProgramStatus.Solved || (status != ProgramStatus.Failed && dual!.Approach());
    }

    public void Reset()
    {
        activeSet?.Reset();
        dual?.Reset();
    }
}
