namespace Semiclassical.Hpc.Numerics;

internal enum ProgramStatus
{
    Solved,

    /// <summary>No point meets the bounds and the rows.</summary>
    RowsConflict,

    /// <summary>Every point that does has too much variance.</summary>
    VarianceConflicts,

    /// <summary>The solution could not be rounded to lots within the limits.</summary>
    NoWholeLots,

    /// <summary>The iteration did not end, or overflowed.</summary>
    Failed,
}

/// <summary>Solves a <see cref="QuadraticProgram"/> exactly, each time from the last active set. For one thread; it allocates nothing.</summary>
internal abstract class ActiveSetSolver
{
    /// <summary>The solution.</summary>
    public abstract Row X { get; }

    /// <summary>H x at the solution.</summary>
    public abstract Row Risk { get; }

    /// <summary>The share at which the solution was found. It is below the program's where the variance binds.</summary>
    public double Share { get; protected set; }

    /// <summary>The iterations of the last solve.</summary>
    public int Iterations { get; protected set; }

    /// <summary>After a solve, the rows' multipliers: positive at an upper bound. After a conflict, the rows' weights in it.</summary>
    public abstract Row Multipliers { get; }

    public static ActiveSetSolver For(Arena arena, QuadraticProgram program) => Simd.Bits switch
    {
        512 => new ActiveSetSolver<Lanes512>(arena, program),
        256 => new ActiveSetSolver<Lanes256>(arena, program),
        _ => new ActiveSetSolver<Lanes128>(arena, program),
    };

    public abstract ProgramStatus Solve();

    /// <summary>Makes the next solve start from the anchors.</summary>
    public abstract void Reset();

    /// <summary>After a conflict of rows, whether a variable's upper (1) or lower (−1) bound takes part in it.</summary>
    public abstract bool BoundConflicts(int variable, int way);
}
