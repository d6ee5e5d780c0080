namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The variables that no bound or kink holds, each in a slot, with the inverse of their block of H. One joins or leaves by a
/// rank-one update. Unlike a factor, an inverse is applied with no chain of divisions; the solver refines away its rounding.
/// </summary>
internal sealed class FreeSet<V>(Arena arena, int size, int rows)
    where V : unmanaged, ILanes<V>
{
    private const int OwnVectors = 4;

    private readonly Matrix inverse = arena.Matrix(size, size);
    private readonly Row border = arena.Row(size);
    private readonly Row response = arena.Row(size);
    private readonly int[] members = new int[size];

    // One entry a slot, and zero past the last.
    private readonly Matrix vectors = arena.Matrix(OwnVectors + rows, size);

    public int Count { get; private set; }

    /// <summary>Updates of the inverse since it was last built afresh.</summary>
    public int Updates { get; private set; }

    /// <summary>The lower end of the segment, between two kinks, that each is in.</summary>
    public Row Floor => vectors[0];

    public Row Ceiling => vectors[1];

    /// <summary>The slope of the linear terms in that segment.</summary>
    public Row Slope => vectors[2];

    /// <summary>1 for a segment above the anchor, and −1 for one below.</summary>
    public Row Side => vectors[3];

    public int this[int slot] => members[slot];

    /// <summary>A row's rate of change in each.</summary>
    [MethodImpl(AggressiveInlining)]
    public Row Normal(int row) => vectors[OwnVectors + row].Slice(0, Count);

    public int SlotOf(int variable) => members.AsSpan(0, Count).IndexOf(variable);

    public void Clear()
    {
        inverse.Slice(0, Count).Flat.Clear();
        vectors.Flat.Clear();
        Count = 0;
        Updates = 0;
    }

    /// <summary>Builds the inverse afresh for the same members. Their vectors are lost.</summary>
    public void Rebuild(in Matrix hessian)
    {
        int count = Count;
        Clear();
        for (int slot = 0; slot < count; slot++)
        {
            Add(members[slot], hessian);
        }
    }

    /// <summary>Adds a variable in a new last slot.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(int variable, in Matrix hessian)
    {
        int slot = Count;
        Row couplings = hessian[variable];
        for (int other = 0; other < slot; other++)
        {
            border[other] = couplings[members[other]];
        }

        response.Store(slot & -V.Count, V.Zero);
        Solve(border, response);
        double schurComplement = couplings[variable] - Rows<V>.Dot(response.Slice(0, slot), border);
        response[slot] = -1;
        members[Count++] = variable;
        AddOuterProduct(response, 1 / schurComplement);
    }

    /// <summary>Removes a slot's variable, and moves the last one into its place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void RemoveAt(int slot)
    {
        Row leaving = inverse[slot];
        for (int at = 0; at < Count; at += V.Count)
        {
            response.Store(at, leaving.Load<V>(at));
        }

        AddOuterProduct(response, -1 / response[slot]);
        int last = --Count;
        members[slot] = members[last];
        for (int at = 0; at <= last; at += V.Count)
        {
            leaving.Store(at, inverse[last].Load<V>(at));
            inverse[last].Store(at, V.Zero);
        }

        MoveColumn(inverse.Slice(0, last), last, slot);
        MoveColumn(vectors, last, slot);
        Updates++;
    }

    /// <summary>Multiplies a vector, one entry a slot, by the inverse.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Solve(Row vector, Row result)
    {
        if (Count > 0)
        {
            Kernels.RowTimes(vector, inverse.Flat.Reshape(0, Count, Count, inverse.Stride), result);
        }
    }

    /// <summary>Adds to a full vector the product of H with a move of the free variables.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddHessianTimes(Row move, in Matrix hessian, Row total)
    {
        int width = V.Count;
        int column = 0;
        for (; column + (3 * width) < total.Length; column += 4 * width)
        {
            V first = total.Load<V>(column);
            V second = total.Load<V>(column + width);
            V third = total.Load<V>(column + (2 * width));
            V fourth = total.Load<V>(column + (3 * width));
            for (int slot = 0; slot < Count; slot++)
            {
                Row row = hessian[members[slot]];
                V weight = V.All(move[slot]);
                first = V.MultiplyAdd(weight, row.Load<V>(column), first);
                second = V.MultiplyAdd(weight, row.Load<V>(column + width), second);
                third = V.MultiplyAdd(weight, row.Load<V>(column + (2 * width)), third);
                fourth = V.MultiplyAdd(weight, row.Load<V>(column + (3 * width)), fourth);
            }

            total.Store(column, first);
            total.Store(column + width, second);
            total.Store(column + (2 * width), third);
            total.Store(column + (3 * width), fourth);
        }

        for (; column < total.Length; column += width)
        {
            V sum = total.Load<V>(column);
            for (int slot = 0; slot < Count; slot++)
            {
                sum = V.MultiplyAdd(V.All(move[slot]), hessian[members[slot]].Load<V>(column), sum);
            }

            total.Store(column, sum);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void MoveColumn(in Matrix matrix, int from, int to)
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            matrix[row, to] = matrix[row, from];
            matrix[row, from] = 0;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void AddOuterProduct(Row vector, double factor)
    {
        for (int slot = 0; slot < Count; slot++)
        {
            Row row = inverse[slot].Slice(0, Count);
            Rows<V>.AddScaled(row, factor * vector[slot], vector, row);
        }
    }
}
