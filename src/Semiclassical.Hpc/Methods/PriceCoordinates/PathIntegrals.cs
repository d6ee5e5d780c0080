using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>S0, S1 and their gradients along a path in price coordinates: the covariance Σ of paths about it runs forward, and the adjoint g backward.</summary>
internal sealed class PathIntegrals<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian, PathScheme scheme)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix pathCovariance = arena.Matrix(frame.Count, frame.Count), first = arena.Matrix(frame.Count, frame.Count), second = arena.Matrix(frame.Count, frame.Count);

    /// <summary>Fills the result in the path's own coordinates. False if the path has left the domain.</summary>
    public bool Run(PhasePath path, int order, Expansion result)
    {
        result.All.Clear();
        path.Momenta[0].CopyTo(result.Momentum);
        path.Hessian(0).CopyTo(result.Hessian);
        pathCovariance.Clear();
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
            Rows<V>.AddScaled(result.Correction, scheme.Weight(path, j) / 2, path.Sources[j], result.Correction);
            if (j > 0)
            {
                Kernels.RowTimes(result.Correction, path.Transition(j - 1), first[0]);
                first[0].CopyTo(result.Correction);
            }
        }

        return true;
    }

    // Completes Σ at a node, writes the node's source, and carries Σ over the next step.
    private bool Advance(PhasePath path, int node)
    {
        first.Clear();
        if (node > 0)
        {
            pathCovariance.Set(pathCovariance, path.Step[node - 1] / 2, hamiltonian.Covariance);
            pathCovariance.CopyTo(second);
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
            pathCovariance.Set(pathCovariance, path.Step[node] / 2, hamiltonian.Covariance);
            frame.Algebra.Multiply(path.Transition(node), pathCovariance, first);
            Kernels.Transpose(first, second);
            frame.Algebra.MultiplySymmetric(path.Transition(node), second, pathCovariance);
        }

        return true;
    }
}
