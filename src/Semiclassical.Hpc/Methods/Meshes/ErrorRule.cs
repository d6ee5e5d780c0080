namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The error of an extrapolation, from the difference of its last two estimates. The constants are fitted to random problems,
/// and the stress project's `random` command checks them in its rows for cold solves, batches and shooting.
/// </summary>
internal static class ErrorRule
{
    /// <summary>A problem that needs more meshes than this converges slowly, and gets wider margins.</summary>
    public const int QuickMeshes = 4;

    /// <summary>Two estimates can agree by chance, so the error may fall by at most this factor from one mesh to the next.</summary>
    public const double QuickFall = 400;

    private const double SlowFall = 15;
    private const double QuickMargin = 2;
    private const double SlowMargin = 5;

    [MethodImpl(AggressiveInlining)]
    public static double Estimate(int level, double difference, double lastDifference) => level < QuickMeshes
        ? Math.Max(QuickMargin * difference, lastDifference / QuickFall)
        : Math.Max(SlowMargin * difference, lastDifference / SlowFall);
}
