using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The form in which the sweep holds its matrices, with all that the form precomputes. It is the seam between the sweep, which
/// chooses meshes, iterates and extrapolates, and the passes that tie the assets together. Immutable, and shared by threads.
/// </summary>
internal abstract class SweepForm
{
    /// <summary>The vectors that the sweep itself keeps for each node: the path's, its iterations' and its warm starts.</summary>
    private const int VectorsPerNode = 40;

    protected SweepForm(SeparableFrame frame)
    {
        Frame = frame;
        var scratch = new Arena();
        var level = new Coefficients(scratch, 1, frame.Count);
        frame.Evaluate(scratch.Matrix(1, frame.Count), level, higherDerivatives: false);
        LevelSharpe1 = Arena.Row(level.Sharpe1[0]);
        LevelDrift1 = Arena.Row(level.Drift1[0]);
        GC.KeepAlive(scratch);
    }

    public SeparableFrame Frame { get; }

    /// <summary>θ′ at the assets' levels.</summary>
    public Row LevelSharpe1 { get; }

    /// <summary>ω: the fastest rate at which a path relaxes near the assets' levels.</summary>
    public abstract double FastestRate { get; }

    /// <summary>Whether it was made to find S1, which then never waits to be read.</summary>
    public bool IsForValue { get; protected set; }

    /// <summary>Whether memory is cheap enough for a solver to have steps to spare, so that later solves seldom allocate.</summary>
    public abstract bool SparesSteps { get; }

    /// <summary>b′ at the assets' levels.</summary>
    protected Row LevelDrift1 { get; }

    protected Arena Arena { get; } = new();

    /// <summary>Whether a mesh is within the limits on steps and memory.</summary>
    public bool Fits(long steps) =>
        steps <= Capacity.Steps && (((steps + 1.0) * VectorsPerNode * Frame.Stride) + Doubles(steps)) * sizeof(double) <= Capacity.WorkspaceBytes;

    /// <summary>One thread's passes, for meshes of up to this many steps.</summary>
    public abstract Passes<V, TScheme> CreatePasses<V, TScheme>(Arena arena, int capacity, bool withSingle)
        where V : unmanaged, ILanes<V>
        where TScheme : struct, IScheme;

    /// <summary>The storage that the passes take on a mesh, with their extrapolation.</summary>
    protected abstract double Doubles(long steps);
}
