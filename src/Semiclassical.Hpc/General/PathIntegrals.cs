namespace Semiclassical.Hpc;

/// <summary>S0, S1 and their gradients along a path in price coordinates: the spread Σ runs forward, and the adjoint g backward.</summary>
internal sealed unsafe class PathIntegrals<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian, PathScheme scheme)
    where V : unmanaged, ILanes<V>
{
    private readonly int n = frame.Count;
    private readonly Matrix spread = arena.Matrix(frame.Count, frame.Count), first = arena.Matrix(frame.Count, frame.Count), second = arena.Matrix(frame.Count, frame.Count);

    /// <summary>Fills the result in the path's own coordinates. False if the path has left the domain.</summary>
    public bool Run(PhasePath path, int order, Expansion result)
    {
        result.All.Clear();
        path.Momenta.Row(0).CopyTo(new Span<double>(result.Momentum, n));
        path.Hessian(0).CopyTo(result.Hessian);
        spread.Clear();
        for (int j = 0; j <= path.Steps; j++)
        {
            if (!hamiltonian.MoveTo(path.Positions[j], path.Elapsed[j]))
            {
                return false;
            }

            hamiltonian.SetMomentum(path.Momenta[j]);
            result.S0 += scheme.Weight(path, j) * hamiltonian.Lagrangian;
            if (order > 0)
            {
                result.S1 += scheme.Weight(path, j) * hamiltonian.Covariance.Dot(path.Hessian(j)) / 2;
                if (!Advance(path, j))
                {
                    return false;
                }
            }
        }

        for (int j = path.Steps; j >= 0 && order > 0; j--)
        {
            Rows<V>.AddScaled(result.Correction, scheme.Weight(path, j) / 2, path.Sources[j], result.Correction, n);
            if (j > 0)
            {
                Kernels.RowTimes(result.Correction, path.Transition(j - 1), first[0]);
                first.Row(0).CopyTo(new Span<double>(result.Correction, n));
            }
        }

        return true;
    }

    // Completes the spread at a node, writes the node's source, and carries the spread over the next step.
    private bool Advance(PhasePath path, int node)
    {
        first.Clear();
        if (node > 0)
        {
            spread.Set(spread, path.Step[node - 1] / 2, hamiltonian.Covariance);
            spread.CopyTo(second);
            if (!frame.Algebra.Cholesky(second))
            {
                return false;
            }

            second.ClearBelowDiagonal();
            Kernels.Transpose(second, first);
        }

        hamiltonian.Linearise();
        hamiltonian.WriteSource(path.Hessian(node), first, path.Sources[node]);
        if (node < path.Steps)
        {
            spread.Set(spread, path.Step[node] / 2, hamiltonian.Covariance);
            frame.Algebra.Multiply(path.Transition(node), spread, first);
            Kernels.Transpose(first, second);
            frame.Algebra.MultiplySymmetric(path.Transition(node), second, spread);
        }

        return true;
    }
}
