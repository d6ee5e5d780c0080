using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>The family of meshes that one extrapolation uses: the same smooth grading toward both ends, with more and more steps.</summary>
/// <param name="TimeLeft">τ.</param>
/// <param name="Stiffness">ωτ: the number of relaxation times that the horizon holds.</param>
/// <param name="Unit">Half the steps of the coarsest mesh.</param>
/// <param name="Grading">The share by which the end steps are shorter than the mean, unless the mesh is logarithmic.</param>
internal readonly record struct Mesh(double TimeLeft, double Stiffness, double Unit, double Grading)
{
    public const int Levels = 18;

    // Leapfrog's meshes. These needed the fewest steps over the problems of the stress project's `random` command.
    private const double MildStiffness = 0.5;
    private const double RelaxationsPerUnit = 5;
    private const double MostGrading = 0.5;
    private const double StiffnessAtHalfGrading = 12;
    private const double SingularityShift = 0.02;

    private const int MidpointColumns = 4;

    /// <summary>The midpoint rule's grading, which takes the place of the other; null for leapfrog.</summary>
    public LogarithmicGrading? Logarithm { get; private init; }

    /// <summary>A factor on the margins of the error estimate.</summary>
    public double Caution { get; init; } = 1;

    /// <summary>
    /// The number of assets, if the family is a short one, and otherwise 0. A wide book's gradient needs fewer steps than its S1 does,
    /// and has too many entries for two estimates to agree by chance.
    /// </summary>
    public int Breadth { get; private init; }

    /// <summary>How many meshes an estimate draws on. The midpoint rule's coarse meshes have errors that a higher order would only spread.</summary>
    public int Columns => Logarithm is null ? Extrapolation<Lanes128>.Columns : MidpointColumns;

    private static ReadOnlySpan<int> Multiples => [2, 3, 4, 5, 7, 9, 12, 16, 22, 30, 41, 55, 74, 100, 135, 182, 246, 332];

    /// <summary>Leapfrog's meshes, whose steps grow in proportion to ωτ.</summary>
    public static Mesh For(double timeLeft, double fastestRate)
    {
        double stiffness = timeLeft * fastestRate;
        double unit = stiffness < MildStiffness ? 1 : Math.Max(2, Math.Ceiling(stiffness / RelaxationsPerUnit));
        double grading = MostGrading * stiffness / (stiffness + StiffnessAtHalfGrading);
        return new(timeLeft, stiffness, Math.Min(unit, Capacity.Steps), grading);
    }

    /// <summary>The midpoint rule's meshes, whose steps grow with log ωτ. They may be shorter for a breadth: see <see cref="Breadth"/>.</summary>
    public static Mesh Logarithmic(double timeLeft, double fastestRate, double tolerance, double k, int breadth)
    {
        double stiffness = timeLeft * fastestRate;
        bool isShort = k < 1 && ErrorRule.AllowsShortMeshes(breadth, stiffness);
        var grading = new LogarithmicGrading(stiffness, isShort);
        double unit = Math.Min(grading.CoarsestSteps(tolerance, k) / Multiples[0], Capacity.Steps);
        return new(timeLeft, stiffness, unit, 0) { Logarithm = grading, Caution = ErrorRule.MidpointCaution(stiffness), Breadth = isShort ? breadth : 0 };
    }

    [MethodImpl(AggressiveInlining)]
    public long Steps(int level) => (long)Math.Round(Unit * Multiples[level]);

    /// <summary>
    /// Errors are extrapolated as polynomials in the inverse of this. It is 1/h², but for a shift that moves the singularity
    /// that leapfrog has near h²ω² = −4 further from the coarse meshes.
    /// </summary>
    public double Fineness(int level)
    {
        double steps = Steps(level);
        return (steps * steps) + (Logarithm is null ? SingularityShift * Stiffness * Stiffness : 0);
    }

    /// <summary>Writes the lengths of a mesh's steps, and a zero after them.</summary>
    public void WriteSteps(int count, Row steps)
    {
        steps[count] = 0;
        if (Logarithm is { } logarithm)
        {
            logarithm.WriteSteps(TimeLeft, steps.Span[..count]);
            return;
        }

        double previous = 0;
        for (int j = 0; j < count; j++)
        {
            double even = (j + 1.0) / count;
            double node = even + (Grading * even * (1 - even) * ((2 * even) - 1));
            steps[j] = TimeLeft * (node - previous);
            previous = node;
        }
    }
}
