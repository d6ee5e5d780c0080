namespace Semiclassical.Hpc.Numerics;

/// <summary>Linear algebra on row-major matrices of size N, at most four, with a separate problem in each lane.</summary>
internal static unsafe class LaneAlgebra<V, N>
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    public static Registers<V> Broadcast(Arena arena, Matrix matrix)
    {
        Registers<V> entries = arena.Registers<V>(N.Value * N.Value);
        for (int at = 0; at < N.Value * N.Value; at++)
        {
            entries[at] = V.All(matrix[at / N.Value, at % N.Value]);
        }

        return entries;
    }

    [MethodImpl(AggressiveInlining)]
    public static Registers<V> RowOf(Registers<V> square, int row) => square.Slice(row * N.Value, N.Value);

    /// <summary>One row of a matrix times a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V RowDot(Registers<V> square, int row, Registers<V> vector) =>
        Dot(square.Address(row * N.Value, N.Value), 1, vector.Address(0, N.Value));

    /// <summary>One column of a matrix times a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ColumnDot(Registers<V> square, int column, Registers<V> vector) =>
        Dot(square.Address(column, ((N.Value - 1) * N.Value) + 1), N.Value, vector.Address(0, N.Value));

    /// <summary>right = system⁻¹ right, for a symmetric system, which is destroyed. Returns the lanes that were positive definite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Solve(Registers<V> system, Registers<V> right)
    {
        if (N.Value > 1)
        {
            return N.Value == 2 ? SolveTwo(system, right) : Eliminate(system, right);
        }

        right[0] /= system[0];
        return V.Greater(system[0], V.Zero);
    }

    // Cramer's rule, which waits for one division rather than two.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static V SolveTwo(Registers<V> system, Registers<V> right)
    {
        V determinant = (system[0] * system[3]) - (system[1] * system[2]);
        V inverse = V.All(1) / determinant;
        for (int column = 0; column < 2; column++)
        {
            V top = right[column];
            V bottom = right[2 + column];
            right[column] = ((system[3] * top) - (system[1] * bottom)) * inverse;
            right[2 + column] = ((system[0] * bottom) - (system[2] * top)) * inverse;
        }

        return V.Greater(system[0], V.Zero) & V.Greater(determinant, V.Zero);
    }

    // Gauss-Jordan, with each row in one strip of registers.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static V Eliminate(Registers<V> system, Registers<V> right)
    {
        V* a = system.Address(0, N.Value * N.Value);
        V* b = right.Address(0, N.Value * N.Value);
        V definite = V.Equal(V.Zero, V.Zero);
        for (int k = 0; k < N.Value; k++)
        {
            V pivot = a[k * (N.Value + 1)];
            V inverse = V.All(1) / pivot;
            Strip<V, N> pivotRow = Strip<V, N>.Load(a + (k * N.Value)).Times(inverse);
            Strip<V, N> pivotRight = Strip<V, N>.Load(b + (k * N.Value)).Times(inverse);
            definite &= V.Greater(pivot, V.Zero);
            for (int at = 0; at < N.Value * N.Value; at += N.Value)
            {
                V factor = -a[at + k];
                pivotRow.AddTo(a + at, factor);
                pivotRight.AddTo(b + at, factor);
            }

            pivotRow.Store(a + (k * N.Value));
            pivotRight.Store(b + (k * N.Value));
        }

        return definite;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Dot(V* left, int stride, V* right)
    {
        V sum = left[0] * right[0];
        sum = N.Value > 1 ? V.MultiplyAdd(left[stride], right[1], sum) : sum;
        sum = N.Value > 2 ? V.MultiplyAdd(left[2 * stride], right[2], sum) : sum;
        return N.Value > 3 ? V.MultiplyAdd(left[3 * stride], right[3], sum) : sum;
    }
}
