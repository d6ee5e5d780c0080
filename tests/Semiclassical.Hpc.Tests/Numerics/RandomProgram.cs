using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Tests;

public enum ProgramKind
{
    /// <summary>Dense, with no power and no limit on the distance: what the active set takes.</summary>
    Quadratic,
    Dense,
    Factors,
}

/// <summary>A degenerate program has round numbers, repeated rows and ties, so that many limits meet at its vertices.</summary>
internal sealed class RandomProgram
{
    private readonly Random random;
    private readonly bool degenerate;
    private readonly bool limitsDistance;

    public RandomProgram(int seed, bool degenerate, ProgramKind kind)
    {
        random = new Random(seed);
        this.degenerate = degenerate;
        int n = seed % 20 == 0 ? random.Next(20, 60) : random.Next(1, 12);
        Program = new ConvexProgram(Arena, n, 1 + random.Next(Math.Min(n + 2, 9))) { Share = random.Next(4) == 0 ? 0.5 : 1 };
        (Hessian, FactorForm factors) = Covariance(n);
        if (kind == ProgramKind.Factors)
        {
            Program.SetHessian(factors);
        }
        else
        {
            Program.SetHessian(Hessian);
        }

        Program.HasCentre = random.Next(4) == 0;
        Program.HasPower = kind != ProgramKind.Quadratic && random.Next(3) > 0;
        limitsDistance = kind != ProgramKind.Quadratic && random.Next(3) == 0;
        Program.MostVariance = random.Next(3) == 0 ? 0.01 + Math.Abs(Number(0.3)) : double.PositiveInfinity;
        bool costs = random.Next(3) > 0;
        bool gross = random.Next(3) > 0;
        bool longOnly = random.Next(5) == 0;
        for (int i = 0; i < n; i++)
        {
            Program.Lower[i] = longOnly ? 0 : random.Next(4) == 0 ? double.NegativeInfinity : Number(0.1) - 0.2;
            Program.Upper[i] = random.Next(4) == 0 ? double.PositiveInfinity : Math.Max(Program.Lower[i], -0.1) + Math.Abs(Number(0.5));
            Program.Anchor[i] = Number(0.3);
            Program.AnchorSlope[i] = costs ? Math.Abs(Number(0.5)) : 0;
            Program.ShortSlope[i] = costs && random.Next(2) == 0 ? Math.Abs(Number(0.2)) : 0;
            Program.AnchorPower[i] = Program.HasPower ? Math.Abs(Number(seed % 3 == 0 ? 10 : 0.5)) : 0;
            Program.Centre[i] = Program.HasCentre ? Number(0.1) : 0;
            Program.DistanceWeights[i] = degenerate ? 1 : 0.2 + random.NextDouble();
            Program.Pull[i] = Number(seed % 7 == 0 ? 100 : 1);
            Program.Coefficients[0, i] = !gross ? 0 : degenerate ? 1 : 0.2 + random.NextDouble();
        }

        Program.RowLower[0] = double.NegativeInfinity;
        Program.RowUpper[0] = gross ? Math.Abs(Number(0.3 * n)) : double.PositiveInfinity;
        for (int row = 1; row < Program.RowCount; row++)
        {
            DrawRow(row);
        }

        LimitDistance();
    }

    public Arena Arena { get; } = new();

    public ConvexProgram Program { get; }

    /// <summary>H in full, however the program has it.</summary>
    public Matrix Hessian { get; }

    public void Move(Row x, bool follow, double size)
    {
        for (int i = 0; i < Program.Count; i++)
        {
            Program.Pull[i] += Number(size);
            Program.Anchor[i] = (follow ? x[i] : Program.Anchor[i]) * (1 + Number(0.3 * size));
            Program.Coefficients[0, i] *= degenerate ? 1 : Math.Exp(Number(0.1 * size));
        }

        LimitDistance();
    }

    private void LimitDistance() =>
        Program.MostDistance = limitsDistance ? Program.LeastDistance<Lanes128>() + Math.Abs(Number(0.1 * Program.Count)) : double.PositiveInfinity;

    private double Number(double spread) => Normal.Sample(random, 0, spread) is var value && degenerate ? Math.Round(value, 1) : value;

    private void DrawRow(int row)
    {
        int kind = random.Next(4);
        for (int i = 0; i < Program.Count; i++)
        {
            Program.Coefficients[row, i] = kind switch
            {
                0 => 1,
                1 => random.Next(2),
                2 when degenerate => Program.Coefficients[row - 1, i] - Program.Coefficients[random.Next(row), i],
                _ => Number(1),
            };
        }

        double centre = random.Next(2) == 0 ? 0 : Number(0.2);
        double reach = random.Next(3) == 0 ? 0 : Math.Abs(Number(0.3));
        Program.RowLower[row] = random.Next(5) == 0 ? double.NegativeInfinity : centre - reach;
        Program.RowUpper[row] = random.Next(5) == 0 ? double.PositiveInfinity : centre + reach;
    }

    // Two factors, and an own variance that may be a millionth of theirs.
    private (Matrix Dense, FactorForm Factors) Covariance(int n)
    {
        double own = degenerate ? 1 : Math.Pow(10, -6 * Math.Pow(random.NextDouble(), 3));
        (double, double)[] loadings = [.. Enumerable.Range(0, n).Select(_ => degenerate ? (0.5, 0) : (Number(1), Number(1)))];
        Matrix covariance = Arena.Matrix(n, n);
        for (int at = 0; at < n * n; at++)
        {
            (int i, int j) = Math.DivRem(at, n);
            covariance[i, j] = (loadings[i].Item1 * loadings[j].Item1) + (loadings[i].Item2 * loadings[j].Item2) + (i == j ? own : 0);
        }

        Matrix byFactor = Arena.Matrix(2, n);
        for (int i = 0; i < n; i++)
        {
            (byFactor[0, i], byFactor[1, i]) = loadings[i];
        }

        return (covariance, new(Arena, [.. loadings.Select(_ => own)], byFactor));
    }
}
