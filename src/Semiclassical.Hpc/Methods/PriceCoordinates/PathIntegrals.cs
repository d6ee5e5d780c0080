using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// S0, S1 and their gradients along a path in price coordinates. The covariance Σ of the paths about it runs forward,
/// and the adjoint g backward.
/// </summary>
internal sealed class PathIntegrals<V>(Arena arena, Frame frame, Hamiltonian<V> hamiltonian, PathScheme scheme)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix pathCovariance = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix product = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix transposed = arena.Matrix(frame.Count, frame.Count);
    private readonly Row pulledBack = arena.Row(frame.Count);

    private Matrix Noise => hamiltonian.Market.Covariance;

    /// <summary>Fills the result in the path's own coordinates. False if the path has left the domain.</summary>
    public bool Run(PhasePath path, int order, Expansion result)
    {
        result.Clear();
        path.Momenta[0].CopyTo(result.Momentum);
        path.Hessian(0).CopyTo(result.Hessian);
        pathCovariance.Clear();
        for (int node = 0; node <= path.Steps; node++)
        {
            if (!hamiltonian.MoveTo(path.Positions[node], path.Elapsed[node]))
            {
                return false;
            }

            double weight = scheme.Weight(path, node);
            hamiltonian.SetMomentum(path.Momenta[node]);
            result.S0 += weight * hamiltonian.Lagrangian;
            if (order > 0)
            {
                result.S1 += weight * Noise.Dot(path.Hessian(node)) / 2;
                if (!WriteSource(path, node))
                {
                    return false;
                }

                CarryCovariance(path, node);
            }
        }

        if (order > 0)
        {
            SumSources(path, result.Correction);
        }

        return true;
    }

    // Adds the noise of the half step before a node to Σ, and writes the node's source.
    private bool WriteSource(PhasePath path, int node)
    {
        Matrix root = transposed;
        root.Clear();
        if (node > 0)
        {
            pathCovariance.Set(pathCovariance, path.Step[node - 1] / 2, Noise);
            pathCovariance.CopyTo(product);
            if (!frame.Factorise(product, pathCovariance))
            {
                return false;
            }

            product.ClearBelowDiagonal();
            Kernels.Transpose(product, root);
        }

        hamiltonian.Linearise();
        hamiltonian.WriteSource(path.Hessian(node), root, path.Sources[node]);
        return true;
    }

    // Adds the noise of the half step after a node, and carries Σ to the next.
    private void CarryCovariance(PhasePath path, int node)
    {
        if (node < path.Steps)
        {
            pathCovariance.Set(pathCovariance, path.Step[node] / 2, Noise);
            frame.Algebra.Multiply(path.Transition(node), pathCovariance, product);
            Kernels.Transpose(product, transposed);
            frame.Algebra.MultiplySymmetric(path.Transition(node), transposed, pathCovariance);
        }
    }

    private void SumSources(PhasePath path, Row adjoint)
    {
        for (int node = path.Steps; node >= 0; node--)
        {
            Rows<V>.AddScaled(adjoint, scheme.Weight(path, node) / 2, path.Sources[node], adjoint);
            if (node > 0)
            {
                Kernels.RowTimes(adjoint, path.Transition(node - 1), pulledBack);
                pulledBack.CopyTo(adjoint);
            }
        }
    }
}
