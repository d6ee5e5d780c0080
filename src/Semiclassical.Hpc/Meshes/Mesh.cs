namespace Semiclassical.Hpc;

/// <summary>The family of meshes that one extrapolation uses: the same smooth grading toward both ends, with more and more steps.</summary>
internal readonly unsafe record struct Mesh(double TimeLeft, int Unit, double Grading)
{
    public const int Levels = 16;
    public const int FailuresThatOutlastRefinement = 5;

    /// <summary>Chooses the family from the number of relaxation times, ωτ, that the horizon holds.</summary>
    public static Mesh For(double timeLeft, double fastestRate)
    {
        double stiffness = timeLeft * fastestRate;
        double unit = stiffness < 0.5 ? 1 : Math.Max(2, Math.Ceiling(stiffness / 5));
        return new(timeLeft, (int)Math.Min(unit, Capacity.Steps), 0.9 * stiffness / (stiffness + 3));
    }

    /// <summary>The unit times 2, 3, 4, 6, 8, 12 and so on.</summary>
    public long Steps(int level) => ((long)Unit * (2 + (level & 1))) << (level / 2);

    public void WriteSteps(int count, double* steps)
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
                V sum = V.MultiplyAdd(before, V.Load(coarse[middle - 1] + i), centre * V.Load(coarse[middle] + i));
                V.MultiplyAdd(V.All(factor), V.MultiplyAdd(after, V.Load(coarse[middle + 1] + i), sum), V.Load(fine[j] + i)).Store(fine[j] + i);
            }
        }
    }
}
