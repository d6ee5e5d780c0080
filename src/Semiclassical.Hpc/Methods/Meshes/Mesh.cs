using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>The family of meshes that one extrapolation uses: the same smooth grading toward both ends, with more and more steps.</summary>
/// <param name="TimeLeft">τ.</param>
/// <param name="Stiffness">ωτ: the number of relaxation times that the horizon holds.</param>
/// <param name="Unit">Half the steps of the coarsest mesh.</param>
/// <param name="Grading">The share by which the end steps are shorter than the mean.</param>
internal readonly record struct Mesh(double TimeLeft, double Stiffness, int Unit, double Grading)
{
    public const int Levels = 18;
    public const int FailuresThatOutlastRefinement = 6;

    private static ReadOnlySpan<int> Multiples => [2, 3, 4, 5, 7, 9, 12, 16, 22, 30, 41, 55, 74, 100, 135, 182, 246, 332];

    /// <summary>The constants are those that needed the fewest steps over thousands of random problems.</summary>
    public static Mesh For(double timeLeft, double fastestRate)
    {
        double stiffness = timeLeft * fastestRate;
        double unit = stiffness < 0.5 ? 1 : Math.Max(2, Math.Ceiling(stiffness / 5));
        return new(timeLeft, stiffness, (int)Math.Min(unit, Capacity.Steps), 0.5 * stiffness / (stiffness + 12));
    }

    public long Steps(int level) => (long)Unit * Multiples[level];

    /// <summary>
    /// Errors are extrapolated as polynomials in the inverse of this. It is 1/h² but for a shift, which moves the singularity
    /// that leapfrog has near h²ω² = −4 further from the coarse meshes.
    /// </summary>
    public double Fineness(int level) => ((double)Steps(level) * Steps(level)) + (0.02 * Stiffness * Stiffness);

    public void WriteSteps(int count, Row steps)
    {
        double previous = 0, width = 1.0 / count;
        for (int j = 0; j < count; j++)
        {
            double u = (j + 1) * width;
            double node = u + (Grading * u * (1 - u) * ((2 * u) - 1));
            steps[j] = TimeLeft * (node - previous);
            previous = node;
        }

        steps[count] = 0;
    }

    /// <summary>Adds a multiple of a path to one on another mesh of the family, by the parabola through the three nearest nodes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddInterpolated<V>(Matrix coarse, double factor, Matrix fine)
        where V : unmanaged, ILanes<V>
    {
        double ratio = (coarse.Rows - 1.0) / (fine.Rows - 1);
        for (int j = 1; j < fine.Rows; j++)
        {
            int middle = Math.Clamp((int)((j * ratio) + 0.5), 1, coarse.Rows - 2);
            double t = (j * ratio) - middle;
            V before = V.All(t * (t - 1) / 2), centre = V.All(1 - (t * t)), after = V.All(t * (t + 1) / 2);
            for (int i = 0; i < fine.Columns; i += V.Count)
            {
                V sum = V.MultiplyAdd(before, coarse[middle - 1].Load<V>(i), centre * coarse[middle].Load<V>(i));
                fine[j].Store(i, V.MultiplyAdd(V.All(factor), V.MultiplyAdd(after, coarse[middle + 1].Load<V>(i), sum), fine[j].Load<V>(i)));
            }
        }
    }
}
