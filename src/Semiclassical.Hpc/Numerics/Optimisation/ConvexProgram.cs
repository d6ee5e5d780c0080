using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The problem that a <see cref="ProgramSolver"/> solves. The caller rewrites it in place between solves.
/// <code>
///   minimise   ½ variance − share (pull·x − Σ anchorSlope |x − anchor| − Σ anchorPower |x − anchor|^1.5 − Σ shortSlope max(−x, 0))
///   such that  lower ≤ x ≤ upper,  rowLower ≤ row ≤ rowUpper,  variance ≤ mostVariance,  distance ≤ mostDistance
/// </code>
/// The variance is (x − centre)ᵀH (x − centre), and the distance Σ distanceWeight |x − anchor|.
/// The first row is Σ coefficient |x|, with no lower bound and no negative coefficient. The others are Σ coefficient x.
/// A missing bound is infinite. Some point within the bounds on x must be within the distance.
/// </summary>
internal sealed class ConvexProgram(Arena arena, int count, int rows)
{
    public const int AbsoluteRow = 0;

    private readonly Row offCentre = arena.Row(count);

    public int Count => count;

    public int RowCount => rows;

    /// <summary>H, unless it is given as <see cref="Factors"/>. It is positive definite over all but the <see cref="Inert"/> variables.</summary>
    public Matrix Hessian { get; private set; }

    /// <summary>H, where it is given in factor form.</summary>
    public FactorForm? Factors { get; private set; }

    /// <summary>Counts the changes of H.</summary>
    public int HessianVersion { get; private set; }

    /// <summary>The variables whose bounds and centre are always zero.</summary>
    public int[] Inert { get; init; } = [];

    /// <summary>The square roots of H's diagonal, which make the variables' sizes comparable.</summary>
    public Row Roots { get; } = arena.Row(count);

    public Row InverseRoots { get; } = arena.Row(count);

    public Row Pull { get; } = arena.Row(count);

    /// <summary>It must be zero unless <see cref="HasCentre"/>.</summary>
    public Row Centre { get; } = arena.Row(count);

    public bool HasCentre { get; set; }

    public Row Lower { get; } = arena.Row(count);

    public Row Upper { get; } = arena.Row(count);

    public Row Anchor { get; } = arena.Row(count);

    public Row AnchorSlope { get; } = arena.Row(count);

    /// <summary>It must be zero unless <see cref="HasPower"/>.</summary>
    public Row AnchorPower { get; } = arena.Row(count);

    public bool HasPower { get; set; }

    public Row ShortSlope { get; } = arena.Row(count);

    public Matrix Coefficients { get; } = arena.Matrix(rows, count);

    public Row RowLower { get; } = arena.Row(rows);

    public Row RowUpper { get; } = arena.Row(rows);

    public Row DistanceWeights { get; } = arena.Row(count);

    public double MostDistance { get; set; } = double.PositiveInfinity;

    public double Share { get; set; } = 1;

    public double MostVariance { get; set; } = double.PositiveInfinity;

    /// <summary>Takes a matrix as H, without copying it. Call it again whenever the entries change.</summary>
    public void SetHessian(Matrix hessian)
    {
        Hessian = hessian;
        for (int i = 0; i < count; i++)
        {
            Roots[i] = hessian[i, i];
        }

        TakeRoots();
    }

    /// <summary>Takes a factor form as H, for good, before any solver is made.</summary>
    public void SetHessian(FactorForm factors)
    {
        Factors = factors;
        factors.Own.CopyTo(Roots);
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            TensorPrimitives.MultiplyAdd<double>(factors.Loadings[factor], factors.Loadings[factor], Roots, Roots);
        }

        TakeRoots();
    }

    /// <summary>Writes H x, for vectors that do not overlap.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Multiply(Row x, Row product)
    {
        if (Factors is { } factors)
        {
            factors.Multiply(x, product);
        }
        else
        {
            Kernels.RowTimes(x, Hessian, product);
        }
    }

    /// <summary>Writes the risk, H (x − centre).</summary>
    [MethodImpl(AggressiveInlining)]
    public void WriteRisk(Row x, Row risk)
    {
        if (HasCentre)
        {
            TensorPrimitives.Subtract<double>(x, Centre, offCentre);
        }

        Multiply(HasCentre ? offCentre : x, risk);
    }

    /// <summary>Adds to a risk what a move of one variable changes it by.</summary>
    public void AddToRisk(int i, double move, Row risk)
    {
        if (Factors is not { } factors)
        {
            TensorPrimitives.MultiplyAdd<double>(Hessian[i], move, risk, risk);
            return;
        }

        risk[i] += factors.Own[i] * move;
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            TensorPrimitives.MultiplyAdd<double>(factors.Loadings[factor], factors.Loadings[factor, i] * move, risk, risk);
        }
    }

    /// <summary>The variance at a point whose risk is known.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Variance<V>(Row x, Row risk)
        where V : unmanaged, ILanes<V>
    {
        V sum = V.Zero;
        for (int i = 0; i < x.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(x.Load<V>(i) - Centre.Load<V>(i), risk.Load<V>(i), sum);
        }

        return sum.Sum();
    }

    public double Distance<V>(Row x)
        where V : unmanaged, ILanes<V>
    {
        V sum = V.Zero;
        for (int i = 0; i < x.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(V.Abs(x.Load<V>(i) - Anchor.Load<V>(i)), DistanceWeights.Load<V>(i), sum);
        }

        return sum.Sum();
    }

    /// <summary>The distance of the nearest point within the bounds on x.</summary>
    public double LeastDistance<V>()
        where V : unmanaged, ILanes<V>
    {
        V sum = V.Zero;
        for (int i = 0; i < count; i += V.Count)
        {
            V anchor = Anchor.Load<V>(i);
            V outside = V.Max(V.Max(Lower.Load<V>(i) - anchor, anchor - Upper.Load<V>(i)), V.Zero);
            sum = V.MultiplyAdd(outside, DistanceWeights.Load<V>(i), sum);
        }

        return sum.Sum();
    }

    [MethodImpl(AggressiveInlining)]
    public double RowValue<V>(int row, Row x)
        where V : unmanaged, ILanes<V>
    {
        if (row != AbsoluteRow)
        {
            return Rows<V>.Dot(x, Coefficients[row]);
        }

        V sum = V.Zero;
        for (int i = 0; i < x.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(V.Abs(x.Load<V>(i)), Coefficients[AbsoluteRow].Load<V>(i), sum);
        }

        return sum.Sum();
    }

    /// <summary>What one variable adds to a row.</summary>
    public double RowTerm(int row, int i, double x) => Coefficients[row, i] * (row == AbsoluteRow ? Math.Abs(x) : x);

    /// <summary>The terms of one variable that the share multiplies, with their sign in the objective.</summary>
    public double OwnCost(int i, double x)
    {
        double move = Math.Abs(x - Anchor[i]);
        double ofMoving = (AnchorSlope[i] + (AnchorPower[i] * Math.Sqrt(move))) * move;
        return ofMoving + (ShortSlope[i] * Math.Max(-x, 0)) - (Pull[i] * x);
    }

    /// <summary>The objective at a point whose risk is known.</summary>
    public double Objective(Row x, Row risk)
    {
        double objective = Variance<Lanes128>(x, risk) / 2;
        for (int i = 0; i < count; i++)
        {
            objective += Share * OwnCost(i, x[i]);
        }

        return objective;
    }

    private void TakeRoots()
    {
        HessianVersion++;
        for (int i = 0; i < count; i++)
        {
            Roots[i] = Math.Sqrt(Roots[i]);
            InverseRoots[i] = Roots[i] > 0 ? 1 / Roots[i] : 0;
        }
    }
}
