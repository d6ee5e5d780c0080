namespace Semiclassical.Hpc;

/// <summary>
/// The sweep for N assets, at most four, with one state in each lane: Newton's method on the leapfrog equations.
/// It has no safeguards; a lane that fails is solved again on its own.
/// </summary>
internal sealed unsafe partial class LanePath<V, N>(Arena arena, SeparableFrame<V> frame)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    public const int MostSteps = 160;

    private const int MostIterations = 10;

    // A node's vectors; its matrices P, the transition and the gain follow them.
    private const int Position = 0, Momentum = 1, Half = 2, Sharpe = 3, Sharpe1 = 4, Sharpe2 = 5, Sharpe3 = 6, Drift = 7, Drift1 = 8;
    private const int Slope = 9, Slope1 = 10, Weighted = 11, Move = 12, HalfMove = 13, Source = 14, Vectors = 15;

    private readonly V* nodes = (V*)arena.Vector((MostSteps + 1) * Size * V.Count);
    private readonly Matrix coarse = arena.Matrix(MostSteps + 1, 2 * N.Value * V.Count);
    private readonly double* shares = arena.Vector(MostSteps + 2) + 1;
    private readonly V* covariance = Broadcast(arena, frame.Covariance), precision = Broadcast(arena, frame.Precision), scratch = (V*)arena.Vector(68 * V.Count);
    private V timeLeft, value;
    private int steps;

    /// <summary>The lanes that have not failed.</summary>
    public V Sound { get; private set; }

    public int Iterations { get; private set; }

    private static int Size
    {
        [MethodImpl(AggressiveInlining)]
        get => N.Value * (Vectors + (3 * N.Value));
    }

    /// <summary>The caller then writes each asset's starting positions to <see cref="Start"/>.</summary>
    public void Begin(V timesLeft) => (timeLeft, steps, Iterations, Sound) = (timesLeft, 0, 0, V.Greater(timesLeft, V.Zero));

    public double* Start(int asset) => (double*)(nodes + asset);

    /// <summary>Solves on a mesh of the family, scaled to each lane's time left, starting from the mesh before.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(in Mesh mesh, int count, double tolerance)
    {
        Interpolate(count);
        (mesh with { TimeLeft = 1 }).WriteSteps(count, shares);
        V settled = V.Zero;
        for (int pass = 0; pass < MostIterations && (Sound.SignBits() & ~settled.SignBits()) != 0; pass++)
        {
            Iterations++;
            Evaluate();
            Backward();
            settled = V.Greater(V.All(tolerance) * Significance(), Forward());
        }

        Sound &= settled;
    }

    [MethodImpl(AggressiveInlining)]
    private static V* At(V* node, int vector) => node + (vector * N.Value);

    [MethodImpl(AggressiveInlining)]
    private static V* Square(V* node, int index) => node + (N.Value * (Vectors + (index * N.Value)));

    [MethodImpl(AggressiveInlining)]
    private static V Dot(V* left, int leftStride, V* right, int rightStride)
    {
        V sum = left[0] * right[0];
        sum = N.Value > 1 ? V.MultiplyAdd(left[leftStride], right[rightStride], sum) : sum;
        sum = N.Value > 2 ? V.MultiplyAdd(left[2 * leftStride], right[2 * rightStride], sum) : sum;
        return N.Value > 3 ? V.MultiplyAdd(left[3 * leftStride], right[3 * rightStride], sum) : sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Dot(V* square, int row, V* vector) => Dot(square + (row * N.Value), 1, vector, 1);

    private static V* Broadcast(Arena arena, Matrix matrix)
    {
        V* entries = (V*)arena.Vector(N.Value * N.Value * V.Count);
        for (int at = 0; at < N.Value * N.Value; at++)
        {
            entries[at] = V.All(matrix[at / N.Value, at % N.Value]);
        }

        return entries;
    }

    // The positions and momenta lie together, and are interpolated alike.
    [MethodImpl(AggressiveOptimization)]
    private void Interpolate(int count)
    {
        var fine = new Matrix((double*)nodes, count + 1, coarse.Columns, Size * V.Count);
        if (steps == 0)
        {
            new Span<V>(At(nodes, Momentum), N.Value).Clear();
            fine.RepeatFirstRow();
        }
        else
        {
            fine.Slice(0, steps + 1).CopyTo(coarse);
            fine.Slice(1, count).Clear();
            Mesh.AddInterpolated<V>(coarse.Slice(0, steps + 1), 1, fine);
        }

        steps = count;
        for (V* node = nodes; node < nodes + (count * Size); node += Size)
        {
            for (int i = 0; i < N.Value; i++)
            {
                At(node, Half)[i] = V.All(0.5) * (At(node, Momentum)[i] + At(node + Size, Momentum)[i]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Evaluate()
    {
        V k = V.All(frame.Investor.K), sound = Sound;
        for (V* node = nodes; node <= nodes + (steps * Size); node += Size)
        {
            for (int i = 0; i < N.Value; i++)
            {
                SeparableFrame<V>.Terms terms = frame.At(i, At(node, Position)[i], oneAsset: true);
                sound &= terms.Inside;
                (At(node, Sharpe)[i], At(node, Sharpe1)[i], At(node, Sharpe2)[i], At(node, Sharpe3)[i]) = (terms.Sharpe, terms.Sharpe1, terms.Sharpe2, terms.Sharpe3);
                (At(node, Drift)[i], At(node, Drift1)[i]) = (V.MultiplyAdd(k, terms.Sharpe, terms.Carry), V.MultiplyAdd(k, terms.Sharpe1, terms.Carry1));
                (At(node, Slope)[i], At(node, Slope1)[i]) = (terms.Slope, terms.Slope1);
            }

            for (int i = 0; i < N.Value; i++)
            {
                At(node, Weighted)[i] = Dot(precision, i, At(node, Sharpe));
            }
        }

        Sound = sound;
    }

    // The recursion of the general sweep, where H_px is diagonal and the mass is constant.
    [MethodImpl(AggressiveOptimization)]
    private void Backward()
    {
        V* kicked = scratch, system = kicked + 16, carry = kicked + 32, shrink = kicked + 48, grow = kicked + 52, pulled = kicked + 56, pushed = kicked + 60, later = kicked + 64;
        V* correlation = covariance, inverse = precision;
        V one = V.All(1), k = V.All(frame.Investor.K), coupling = V.All(frame.Investor.Coupling), sum = V.Zero;
        V* end = nodes + (steps * Size);
        new Span<V>(Square(end, 0), N.Value * N.Value).Clear();
        new Span<V>(At(end, Momentum), N.Value).Clear();
        new Span<V>(later, N.Value).Clear();
        for (int j = steps - 1; j >= 0; j--, end -= Size)
        {
            V* start = end - Size, q = At(start, Half);
            V half = timeLeft * V.All(shares[j] / 2), mass = (half + half) * coupling;
            for (int i = 0; i < N.Value; i++)
            {
                (shrink[i], grow[i]) = (one / (one - (half * At(end, Drift1)[i])), V.MultiplyAdd(half, At(start, Drift1)[i], one));
                pulled[i] = (V.MultiplyAdd(half * At(end, Sharpe1)[i], At(end, Weighted)[i], later[i]) * shrink[i]) - q[i];
            }

            for (int i = 0; i < N.Value; i++)
            {
                V steering = mass * Dot(correlation, i, q), miss = V.MultiplyAdd(half, At(start, Drift)[i] + At(end, Drift)[i], At(start, Position)[i] - At(end, Position)[i]);
                sum += (q[i] * V.MultiplyAdd(V.All(0.5), steering, miss)) + (V.All(0.5) * half * V.MultiplyAdd(At(start, Sharpe)[i], At(start, Weighted)[i], At(end, Sharpe)[i] * At(end, Weighted)[i]));
                pushed[i] = V.MultiplyAdd(mass, Dot(correlation, i, pulled), miss + steering);
                V* kickedRow = kicked + (i * N.Value), systemRow = system + (i * N.Value), carryRow = carry + (i * N.Value), inverseRow = inverse + (i * N.Value), hessian = Square(end, 0) + (i * N.Value);
                V kick = half * At(end, Sharpe1)[i], scale = shrink[i];
                for (int l = 0; l < N.Value; l++)
                {
                    V entry = carryRow[l] = inverseRow[l];
                    systemRow[l] = entry - (mass * (kickedRow[l] = V.MultiplyAdd(kick * At(end, Sharpe1)[l], entry, hessian[l]) * scale * shrink[l]));
                }

                V diagonal = half * Curvature(end, q, k, i) * scale * scale;
                kickedRow[i] += diagonal;
                systemRow[i] -= mass * diagonal;
            }

            Eliminate(system, carry);
            for (int i = 0; i < N.Value; i++)
            {
                system[i] = Dot(carry + (i * N.Value), 1, pushed, 1);
            }

            for (int i = 0; i < N.Value; i++)
            {
                (At(end, Move)[i], At(start, HalfMove)[i]) = (shrink[i] * system[i], pulled[i] + Dot(kicked + (i * N.Value), 1, system, 1));
                At(start, Momentum)[i] = V.MultiplyAdd(grow[i], q[i], half * At(start, Sharpe1)[i] * At(start, Weighted)[i]);
                later[i] = V.MultiplyAdd(grow[i], At(start, HalfMove)[i], At(start, Momentum)[i]);
                V* hessian = Square(start, 0) + (i * N.Value), transition = Square(start, 1) + (i * N.Value), gains = Square(start, 2) + (i * N.Value);
                V* kickedRow = kicked + (i * N.Value), carryRow = carry + (i * N.Value), inverseRow = inverse + (i * N.Value);
                V kick = half * At(start, Sharpe1)[i];
                for (int l = 0; l < N.Value; l++)
                {
                    V gain = gains[l] = Dot(kickedRow, 1, carry + l, N.Value) * grow[l];
                    hessian[l] = V.MultiplyAdd(kick * At(start, Sharpe1)[l], inverseRow[l], grow[i] * gain);
                    transition[l] = shrink[i] * carryRow[l] * grow[l];
                }

                hessian[i] += half * Curvature(start, q, k, i);
            }
        }

        // The first momentum takes its Newton step at once, as the holdings are read from it.
        new Span<V>(later, N.Value).CopyTo(new Span<V>(At(nodes, Momentum), N.Value));
        value = sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Curvature(V* node, V* momentum, V k, int i) => At(node, Sharpe2)[i] * V.MultiplyAdd(k, momentum[i], At(node, Weighted)[i]);

    // Gauss-Jordan, with each row in one strip of registers.
    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(V* system, V* right)
    {
        V sound = Sound;
        for (int k = 0; k < N.Value; k++)
        {
            V pivot = system[k * (N.Value + 1)], inverse = V.All(1) / pivot;
            Strip<V, N> pivotRow = Strip<V, N>.Load((double*)(system + (k * N.Value))).Times(inverse), pivotRight = Strip<V, N>.Load((double*)(right + (k * N.Value))).Times(inverse);
            sound &= V.Greater(pivot, V.Zero);
            for (int at = 0; at < N.Value * N.Value; at += N.Value)
            {
                V factor = -system[at + k];
                pivotRow.AddTo((double*)(system + at), factor);
                pivotRight.AddTo((double*)(right + at), factor);
            }

            pivotRow.Store((double*)(system + (k * N.Value)));
            pivotRight.Store((double*)(right + (k * N.Value)));
        }

        Sound = sound;
    }

    // The myopic holdings against the noise over the time left, up to 1: where they are small, the path must be found more closely.
    private V Significance()
    {
        V size = V.Sqrt(Dot(At(nodes, Weighted), 1, At(nodes, Weighted), 1) * timeLeft);
        return V.Min(size + V.All(1e-4), V.All(1));
    }

    // Applies the moves, and returns their size against the noise over the time left; NaN if any is.
    [MethodImpl(AggressiveOptimization)]
    private V Forward()
    {
        V noise = V.Sqrt(timeLeft), moved = V.Zero, kicked = V.Zero, momentum = V.Zero;
        new Span<V>(At(nodes, Move), N.Value).Clear();
        for (V* start = nodes, end = nodes + Size; start < nodes + (steps * Size); start = end, end += Size)
        {
            for (int i = 0; i < N.Value; i++)
            {
                V move = At(end, Move)[i] += Dot(Square(start, 1) + (i * N.Value), 1, At(start, Move), 1);
                V kick = At(start, HalfMove)[i] + Dot(Square(start, 2) + (i * N.Value), 1, At(start, Move), 1);
                At(end, Position)[i] += move;
                (moved, kicked, momentum) = (moved + V.Abs(move), kicked + V.Abs(kick), momentum + V.Abs(At(start, Half)[i] += kick));
            }
        }

        return (moved / (noise * V.All(steps))) + (kicked / (momentum + (V.All(steps) / noise)));
    }
}
