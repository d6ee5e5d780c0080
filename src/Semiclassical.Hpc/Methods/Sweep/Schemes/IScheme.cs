namespace Semiclassical.Hpc.Methods;

/// <summary>
/// How the sweep takes a time step. Both schemes are symmetric, symplectic and of second order. They differ in their stages, the points
/// at which the model is evaluated: step j takes half of its drift and force from stage j, and half from its <see cref="EndStage"/>.
/// </summary>
internal interface IScheme
{
    /// <summary>Whether the stages are the middles of the steps. Otherwise they are the nodes.</summary>
    static abstract bool SamplesMidpoints { get; }

    static abstract int EndStage(int step);

    /// <summary>The meshes that suit the scheme, for a path that relaxes at rates up to ω and an investor with k = 1/γ.</summary>
    /// <remarks>The breadth is the number of assets where S1 need not meet the tolerance, and otherwise 0.</remarks>
    static abstract Mesh Meshes(double timeLeft, double fastestRate, double tolerance, double k, int breadth = 0);
}

/// <summary>The paper's scheme. Its P and Σ are wrong once hω passes 1, even where nothing moves, so its steps grow as ωτ.</summary>
internal readonly struct Leapfrog : IScheme
{
    public static bool SamplesMidpoints => false;

    [MethodImpl(AggressiveInlining)]
    public static int EndStage(int step) => step + 1;

    public static Mesh Meshes(double timeLeft, double fastestRate, double tolerance, double k, int breadth = 0) =>
        Mesh.For(timeLeft, fastestRate) with { Caution = ErrorRule.LeapfrogSweepCaution };
}

/// <summary>The implicit midpoint rule. It has the stationary P and Σ exactly at any step, so its steps grow only as log ωτ.</summary>
internal readonly struct Midpoint : IScheme
{
    public static bool SamplesMidpoints => true;

    [MethodImpl(AggressiveInlining)]
    public static int EndStage(int step) => step;

    public static Mesh Meshes(double timeLeft, double fastestRate, double tolerance, double k, int breadth = 0) =>
        Mesh.Logarithmic(timeLeft, fastestRate, tolerance, k, breadth);
}
