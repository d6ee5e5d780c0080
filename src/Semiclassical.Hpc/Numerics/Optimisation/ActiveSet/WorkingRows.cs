namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The rows of a program, and which of them are held at a bound. A held row whose normal the earlier ones already span, over the
/// free variables, is dependent: no move can change it alone, so it keeps its multiplier until a variable is freed for it.
/// </summary>
internal sealed class WorkingRows<V>(Arena arena, ConvexProgram program, FreeSet<V> free)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A row is met to this share of the sum of its terms' sizes.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>Where several rows pin one between them, their rounding can add up to this many tolerances.</summary>
    private const double WorstRounding = 100;

    /// <summary>A row is dependent if the earlier ones leave less than this share of its squared length.</summary>
    private const double Independence = 1e-17;

    private const double Cancellation = 1e-11;

    private readonly int count = program.RowCount;
    private readonly Row values = arena.Row(program.RowCount);
    private readonly Row slack = arena.Row(program.RowCount);
    private readonly Row rates = arena.Row(program.RowCount);
    private readonly Row changes = arena.Row(program.RowCount);

    // Gram-Schmidt on the held rows' normals, in the metric H⁻¹: the normals are L times the orthogonal ones, and each has its H⁻¹ product.
    private readonly Matrix orthogonal = arena.Matrix(program.RowCount, program.Count);
    private readonly Matrix responses = arena.Matrix(program.RowCount, program.Count);
    private readonly Matrix lower = arena.Matrix(program.RowCount, program.RowCount);
    private readonly Row inversePivots = arena.Row(program.RowCount);
    private readonly int[] independent = new int[program.RowCount];
    private int rank;

    /// <summary>1 for a row held at its upper bound, −1 at its lower, and otherwise 0.</summary>
    public int[] Sides { get; } = new int[program.RowCount];

    public Row Multipliers { get; } = arena.Row(program.RowCount);

    /// <summary>A direction for the multipliers that leaves the free variables' gradient alone.</summary>
    public Row Ray { get; } = arena.Row(program.RowCount);

    public void Clear()
    {
        Array.Clear(Sides);
        Multipliers.Clear();
    }

    /// <summary>Computes every row afresh.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Evaluate(Row x)
    {
        for (int row = 0; row < count; row++)
        {
            Row coefficients = program.Coefficients[row];
            V sum = V.Zero;
            V size = V.Zero;
            for (int i = 0; i < x.Length; i += V.Count)
            {
                V term = coefficients.Load<V>(i) * x.Load<V>(i);
                sum += term;
                size += V.Abs(term);
            }

            double total = size.Sum();
            double nearestAllowed = Math.Abs(Math.Clamp(0, program.RowLower[row], program.RowUpper[row]));
            values[row] = row == ConvexProgram.AbsoluteRow ? total : sum.Sum();
            slack[row] = Tolerance * (1 + total + nearestAllowed);
        }
    }

    /// <summary>Holds each row that is past a bound, and factors the held rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Prepare()
    {
        rank = 0;
        for (int row = 0; row < count; row++)
        {
            if (Sides[row] == 0 && values[row] > program.RowUpper[row] + slack[row])
            {
                Sides[row] = 1;
            }
            else if (Sides[row] == 0 && values[row] < program.RowLower[row] - slack[row])
            {
                Sides[row] = -1;
            }

            if (Sides[row] != 0)
            {
                Factor(row);
            }
        }
    }

    /// <summary>
    /// Bends an unconstrained move so that it keeps to the independent rows, and meets them if asked.
    /// The multipliers' changes wait for <see cref="Advance"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Constrain(Row move, bool meetBounds)
    {
        for (int a = 0; a < rank; a++)
        {
            int row = independent[a];
            changes[a] = meetBounds ? Residual(row) : 0;
            for (int b = 0; b < a; b++)
            {
                changes[a] -= lower[row, b] * changes[b];
            }
        }

        for (int a = 0; a < rank; a++)
        {
            int row = independent[a];
            changes[a] = (changes[a] + Rows<V>.Dot(move, orthogonal[row])) * inversePivots[row];
        }

        for (int slot = 0; slot < move.Length && rank > 0; slot += V.Count)
        {
            V entry = move.Load<V>(slot);
            V size = V.Abs(entry);
            for (int a = 0; a < rank; a++)
            {
                V bend = V.All(changes[a]) * responses[independent[a]].Load<V>(slot);
                entry -= bend;
                size += V.Abs(bend);
            }

            // What is left when the terms cancel is rounding, and must not block the step.
            move.Store(slot, V.Greater(V.Abs(entry), V.All(Cancellation) * size) & entry);
        }

        SubstituteBack();
    }

    /// <summary>Shortens a move to where a loose row first reaches a bound. Returns that row, or −1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int FirstToBlock(Row move, ref double fraction)
    {
        int blocker = -1;
        for (int row = 0; row < count; row++)
        {
            double rate = rates[row] = Rows<V>.Dot(free.Normal(row), move);
            double room = rate > 0 ? program.RowUpper[row] - values[row] : values[row] - program.RowLower[row];
            if (Sides[row] == 0 && Math.Abs(rate) * fraction > room + (slack[row] / 2) && Math.Abs(rate) > slack[row] / 2)
            {
                fraction = Math.Min(fraction, Math.Max(room, 0) / Math.Abs(rate));
                blocker = row;
            }
        }

        return blocker;
    }

    /// <summary>Follows a share of the move last given to <see cref="FirstToBlock"/>, and holds the row that blocked it, if any.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Advance(double fraction, int blocker)
    {
        for (int row = 0; row < count; row++)
        {
            values[row] += fraction * rates[row];
        }

        for (int a = 0; a < rank; a++)
        {
            Multipliers[independent[a]] += fraction * changes[a];
        }

        if (blocker >= 0)
        {
            Sides[blocker] = Math.Sign(rates[blocker]);
        }
    }

    /// <summary>The first held row that is off its bound, or −1.</summary>
    [MethodImpl(AggressiveInlining)]
    public int FirstUnmet()
    {
        for (int row = 0; row < count; row++)
        {
            if (Sides[row] != 0 && Residual(row) != 0)
            {
                return row;
            }
        }

        return -1;
    }

    public bool IsDependent(int row) => inversePivots[row] == 0;

    /// <summary>
    /// Writes the <see cref="Ray"/> along which a dependent row's multiplier pushes it toward its bound, using two rows of scratch.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteRay(int row, Row descent, Row move)
    {
        Ray.Clear();
        Ray[row] = Math.Sign(Residual(row));

        // The independent rows cancel its pull on the free variables. The second pass removes the first one's rounding.
        for (int pass = 0; pass < 2 && rank > 0; pass++)
        {
            descent.Clear();
            SubtractNormals(Ray, descent);
            free.Solve(descent, move);
            Constrain(move, meetBounds: false);
            for (int a = 0; a < rank; a++)
            {
                Ray[independent[a]] += changes[a];
            }
        }
    }

    /// <summary>Subtracts a combination of the held rows' normals from a vector over the free variables.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SubtractNormals(Row weights, Row vector)
    {
        for (int row = 0; row < count; row++)
        {
            if (Sides[row] != 0)
            {
                Rows<V>.AddScaled(vector, -weights[row], free.Normal(row), vector);
            }
        }
    }

    /// <summary>Shortens a step along the ray to where a row's multiplier first changes sign. Returns that row, or −1.</summary>
    public int FirstToLoosen(ref double step)
    {
        int first = -1;
        double significant = 1e-9 * Rows<V>.Largest(Ray);
        for (int row = 0; row < count; row++)
        {
            if (CanLoosen(row) && Sides[row] * Ray[row] < -significant && -Multipliers[row] / Ray[row] <= step)
            {
                step = -Multipliers[row] / Ray[row];
                first = row;
            }
        }

        return first;
    }

    /// <summary>The held row whose multiplier is furthest on the wrong side of zero, by its effect on the gradient; or −1.</summary>
    [MethodImpl(AggressiveInlining)]
    public int WorstMultiplier(double tolerance)
    {
        int worst = -1;
        for (int row = 0; row < count; row++)
        {
            double wrong = -Sides[row] * Multipliers[row];
            if (wrong > 0 && CanLoosen(row) && wrong * Length(row) is var effect && effect > tolerance)
            {
                tolerance = effect;
                worst = row;
            }
        }

        return worst;
    }

    /// <summary>Counts a row as met if it misses by no more than rounding could explain. True if it did so.</summary>
    public bool Forgive(int row)
    {
        double miss = Math.Abs(Residual(row));
        bool isRounding = miss <= WorstRounding * slack[row];
        slack[row] = isRounding ? 2 * miss : slack[row];
        return isRounding;
    }

    public void Loosen(int row)
    {
        Sides[row] = 0;
        Multipliers[row] = 0;
    }

    private bool CanLoosen(int row) => program.RowLower[row] < program.RowUpper[row];

    private double Length(int row)
    {
        V largest = V.Zero;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            largest = V.Max(largest, V.Abs(program.Coefficients[row].Load<V>(i)) * program.InverseRoots.Load<V>(i));
        }

        return LaneMath.Largest(largest);
    }

    // How far a held row is above its bound; zero if that is only rounding.
    [MethodImpl(AggressiveInlining)]
    private double Residual(int row)
    {
        double residual = values[row] - (Sides[row] > 0 ? program.RowUpper[row] : program.RowLower[row]);
        return Math.Abs(residual) > slack[row] ? residual : 0;
    }

    [MethodImpl(AggressiveInlining)]
    private void Factor(int row)
    {
        Row normal = orthogonal[row].Slice(0, free.Count);
        for (int slot = 0; slot < normal.Length; slot += V.Count)
        {
            normal.Store(slot, free.Normal(row).Load<V>(slot));
        }

        double spanned = 0;
        for (int a = 0; a < rank; a++)
        {
            int earlier = independent[a];
            double product = Rows<V>.Dot(normal, responses[earlier]);
            lower[row, a] = product * inversePivots[earlier];
            spanned += product * lower[row, a];
            Rows<V>.AddScaled(normal, -lower[row, a], orthogonal[earlier], normal);
        }

        free.Solve(normal, responses[row]);
        double pivot = Rows<V>.Dot(normal, responses[row]);
        bool isIndependent = rank < free.Count && pivot > Independence * spanned;
        inversePivots[row] = isIndependent ? 1 / pivot : 0;
        if (isIndependent)
        {
            independent[rank++] = row;
        }
    }

    // changes ← L⁻ᵀ changes.
    [MethodImpl(AggressiveInlining)]
    private void SubstituteBack()
    {
        for (int a = rank - 1; a > 0; a--)
        {
            for (int b = 0; b < a; b++)
            {
                changes[b] -= lower[independent[a], b] * changes[a];
            }
        }
    }
}
