namespace Semiclassical.Hpc;

// The adjoint pass along the paths that were found.
internal sealed unsafe partial class LanePath<V, N>
{
    /// <summary>Leaves S1 and g in the first node, or zeros at order 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Correct(int order)
    {
        V* spread = scratch, product = scratch + 16;
        V sum = V.Zero;
        new Span<V>(spread, 16).Clear();
        new Span<V>(At(nodes, Source), N.Value).Clear();
        for (int j = 0; j <= steps && order > 0; j++)
        {
            V* node = nodes + (j * Size), transition = Square(node, 1);
            V before = timeLeft * V.All(shares[j - 1] / 2), after = timeLeft * V.All(shares[j] / 2), weight = (before + after) * V.All(0.5);
            AddNoise(spread, before);
            sum = V.MultiplyAdd(weight, WriteSource(node, spread, weight), sum);
            AddNoise(spread, after);
            for (int at = 0; at < N.Value * N.Value && j < steps; at++)
            {
                product[at] = Dot(transition + (at / N.Value * N.Value), 1, spread + (at % N.Value), N.Value);
            }

            for (int at = 0; at < N.Value * N.Value && j < steps; at++)
            {
                spread[at] = Dot(product + (at / N.Value * N.Value), 1, transition + (at % N.Value * N.Value), 1);
            }
        }

        for (V* node = nodes + ((steps - 1) * Size); node >= nodes && order > 0; node -= Size)
        {
            for (int i = 0; i < N.Value; i++)
            {
                At(node, Source)[i] += Dot(Square(node, 1) + i, N.Value, At(node + Size, Source), 1);
            }
        }

        *At(nodes, Move) = sum;
    }

    /// <summary>Writes one lane's expansion, after <see cref="Correct"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Read(int lane, Expansion result)
    {
        double Lane(V* source) => ((double*)source)[lane];
        V s0 = value;
        (result.S0, result.S1) = (Lane(&s0), Lane(At(nodes, Move)));
        for (int i = 0; i < N.Value; i++)
        {
            (result.Momentum[i], result.Correction[i]) = (Lane(At(nodes, Momentum) + i), Lane(At(nodes, Source) + i));
            for (int j = 0; j < N.Value; j++)
            {
                result.Hessian[i, j] = Lane(Square(nodes, 0) + (i * N.Value) + j);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void AddNoise(V* spread, V time)
    {
        for (int at = 0; at < N.Value * N.Value; at++)
        {
            spread[at] = V.MultiplyAdd(time, covariance[at], spread[at]);
        }
    }

    // Writes the weighted source 2f, and returns tr(ρP) − c·π.
    [MethodImpl(AggressiveInlining)]
    private V WriteSource(V* node, V* spread, V weight)
    {
        V k = V.All(frame.Investor.K), trace = V.Zero;
        for (int i = 0; i < N.Value; i++)
        {
            V* hessian = Square(node, 0) + (i * N.Value), row = spread + (i * N.Value);
            V momentum = At(node, Momentum)[i], sum = (row[i] * At(node, Sharpe3)[i] * V.MultiplyAdd(k, momentum, At(node, Weighted)[i])) - (momentum * At(node, Slope1)[i]);
            for (int l = 0; l < N.Value; l++)
            {
                V bent = At(node, Sharpe2)[l] * spread[l * (N.Value + 1)], inverse = precision[(i * N.Value) + l];
                sum += (hessian[l] * ((k * bent) - At(node, Slope)[l])) + (At(node, Sharpe1)[i] * inverse * bent)
                    + (V.All(2) * At(node, Sharpe2)[i] * row[l] * V.MultiplyAdd(k, hessian[l], inverse * At(node, Sharpe1)[l]));
            }

            At(node, Source)[i] = weight * sum;
            trace += Dot(covariance, i, hessian) - (At(node, Slope)[i] * momentum);
        }

        return trace;
    }
}
