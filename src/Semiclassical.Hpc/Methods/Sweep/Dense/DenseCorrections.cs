using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The corrections with full matrices, in the precision of M: the Riccati sweep, and then the adjoint pass.</summary>
internal sealed class DenseCorrections<V, M, TScheme>(Arena arena, SeparableFrame frame, RiccatiSweep<V, M, TScheme> riccati, int capacity)
    : ICorrections<V, TScheme>
    where V : unmanaged, ILanes<V>
    where M : unmanaged, IRegister<M>
    where TScheme : struct, IScheme
{
    private readonly AdjointPass<V, M, TScheme> adjoint = new(arena, frame, riccati, capacity);
    private readonly Row correction = arena.Row(frame.Count);
    private double s1;

    public bool Run(SweepPath<V, TScheme> path, Wanted wanted, Relay? relay)
    {
        if (!riccati.Run(path, relay))
        {
            return false;
        }

        correction.Clear();
        s1 = wanted switch
        {
            Wanted.Gradient => adjoint.Run(path, correction, relay),
            Wanted.Value => adjoint.Value(path),
            _ => 0,
        };
        return true;
    }

    public void Write(Expansion result)
    {
        result.ClearCorrections();
        result.S1 = s1;
        correction.CopyTo(result.Correction);
        riccati.Hessian(0).CopyTo(result.Hessian);
    }
}
