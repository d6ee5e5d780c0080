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

    /// <summary>The move that the limits ask for costs all the wealth that they are shares of.</summary>
    Unaffordable,

    /// <summary>The iteration did not end, or overflowed.</summary>
    Failed,
}

/// <summary>Solves a <see cref="ConvexProgram"/>, each time from where it last ended. For one thread; it allocates nothing.</summary>
internal abstract class ProgramSolver
{
    /// <summary>The solution.</summary>
    public abstract Row X { get; }

    /// <summary>H (x − centre) at the solution.</summary>
    public abstract Row Risk { get; }

    /// <summary>The share at which the solution was found. It is below the program's where the variance binds.</summary>
    public double Share { get; protected set; }

    /// <summary>The iterations of the last solve.</summary>
    public int Iterations { get; protected set; }

    /// <summary>After a solve, the rows' multipliers at that share: positive at an upper bound. After a conflict, the rows' weights in it.</summary>
    public abstract Row Multipliers { get; }

    /// <summary>The multiplier of the limit on distance, likewise.</summary>
    public double DistanceMultiplier { get; protected set; }

    public abstract ProgramStatus Solve();

    /// <summary>Makes the next solve start from the anchors.</summary>
    public abstract void Reset();
}
