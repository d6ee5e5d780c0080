namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The error of an extrapolation: a margin times the difference of its last two estimates. Two estimates can agree by chance, so it is
/// also at least the difference on the mesh before, divided by the most that the error is believed to fall. The constants are fitted to
/// random problems, and the stress project's `random` command checks them in their rows for cold solves, batches and shooting.
/// </summary>
internal static class ErrorRule
{
    /// <summary>A problem that needs more meshes than this converges slowly, and gets wider margins.</summary>
    public const int QuickMeshes = 4;

    /// <summary>Leapfrog's margins suit the small books of batches. The sweep takes larger ones, whose errors in risk need this factor more.</summary>
    public const double LeapfrogSweepCaution = 1.8;

    /// <summary>Shooting's equal steps leave the layers at the ends coarse, and its estimates of S1 then stall before they have settled.</summary>
    public const double ShootingCaution = 6;

    /// <summary>The first mesh with a difference before it.</summary>
    private const int ThirdMesh = 2;

    // The midpoint rule's long steps leave errors that are no power of h, and more so the stiffer the problem.
    // Past the first two values of ωτ here its third and later meshes are trusted less, and past the next all margins grow in proportion.
    private const double MildForThirdMesh = 6;
    private const double MildForLaterMeshes = 3;
    private const double StiffnessOfPlainMargins = 40;
    private const double MostCaution = 4;

    // Differences that fall slowly leave a long tail. Its margin is the first number times their ratio, up to the second.
    private const double TailMargin = 40;
    private const double MostTailMargin = 10;

    // Short meshes are for books of at least the first number of assets, up to the ωτ that follows. Past the next number of assets the
    // fastest rate belongs to ever fewer of the modes, so that limit grows as their root, up to the last.
    private const int NarrowestShortBook = 8;
    private const double MildForShortMeshes = 7;
    private const double WideBook = 50;
    private const double MostShortStiffness = 40;

    // On the fourth and fifth of those, a mild book's margin is the first number plus the second over the root of its breadth.
    private const double WideMargin = 1.1;
    private const double NarrowMargin = 3.9;
    private const double MildShortFall = 60;
    private const double ShortFall = 30;
    private const double ShortTailMargin = 20;

    private static readonly Margins StiffShortMidpoint = new(Margin: 3, Fall: 20);
    private static readonly Margins QuickLeapfrog = new(Margin: 2, Fall: 400);
    private static readonly Margins SlowLeapfrog = new(Margin: 5, Fall: 15);
    private static readonly Margins MildThirdMidpoint = new(Margin: 3, Fall: 100);
    private static readonly Margins StiffThirdMidpoint = new(Margin: 6, Fall: 25);
    private static readonly Margins MildFourthMidpoint = new(Margin: 3, Fall: 60);
    private static readonly Margins StiffFourthMidpoint = new(Margin: 4, Fall: 15);
    private static readonly Margins MildSlowMidpoint = new(Margin: 5, Fall: 20);
    private static readonly Margins StiffSlowMidpoint = new(Margin: 5, Fall: 8);

    public static bool AllowsShortMeshes(int assets, double stiffness) => assets >= NarrowestShortBook
        && stiffness < Math.Clamp(MildForShortMeshes * Math.Sqrt(assets / WideBook), MildForShortMeshes, MostShortStiffness);

    /// <summary>The error of a block, from its difference on this mesh and on the one before, in the entries that are judged.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Estimate(in Mesh mesh, int level, Judged judged, double difference, double lastDifference)
    {
        Margins margins = judged switch
        {
            Judged.Value => StiffSlowMidpoint,
            Judged.Derivatives when level is QuickMeshes - 1 or QuickMeshes => ShortMargins(mesh),
            Judged.Derivatives when level <= ThirdMesh => StiffThirdMidpoint,
            _ => MarginsAt(mesh, level),
        };
        if (mesh.Logarithm is null)
        {
            return mesh.Caution * Math.Max(margins.Margin * difference, lastDifference / margins.Fall);
        }

        double caution = mesh.Caution;
        double tailMargin = Math.Min(margins.Tail * difference / (lastDifference + 1e-300), MostTailMargin);
        double byThis = Math.Max(caution * margins.Margin, tailMargin) * difference;
        double byLast = caution * caution * lastDifference / margins.Fall;
        return Math.Max(byThis, byLast);
    }

    /// <summary>The factor by which the midpoint rule's margins are widened.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double MidpointCaution(double stiffness) => Math.Clamp(stiffness / StiffnessOfPlainMargins, 1, MostCaution);

    /// <summary>The size of the sum of two independent errors.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Combine(double first, double second) => second == 0 ? first : Math.Sqrt((first * first) + (second * second));

    [MethodImpl(AggressiveInlining)]
    private static Margins MarginsAt(in Mesh mesh, int level)
    {
        if (mesh.Logarithm is null)
        {
            return level < QuickMeshes ? QuickLeapfrog : SlowLeapfrog;
        }

        return level switch
        {
            <= ThirdMesh => mesh.Stiffness < MildForThirdMesh ? MildThirdMidpoint : StiffThirdMidpoint,
            < QuickMeshes => mesh.Stiffness < MildForLaterMeshes ? MildFourthMidpoint : StiffFourthMidpoint,
            _ => mesh.Stiffness < MildForLaterMeshes ? MildSlowMidpoint : StiffSlowMidpoint,
        };
    }

    private static Margins ShortMargins(in Mesh mesh) => mesh.Stiffness < MildForShortMeshes
        ? new(WideMargin + (NarrowMargin / Math.Sqrt(mesh.Breadth)), mesh.Stiffness < MildForLaterMeshes ? MildShortFall : ShortFall, ShortTailMargin)
        : StiffShortMidpoint;

    private readonly record struct Margins(double Margin, double Fall, double Tail = TailMargin);
}
