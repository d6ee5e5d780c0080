using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The path's equations, linearised: exactly for Newton's method, or roughly and cheaply as a preconditioner.</summary>
internal interface IPathSystem<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    /// <summary>
    /// Factors them about an evaluated path. False if they are not positive definite.
    /// A convex system drops the terms that can cause that, and serves only to give a descent direction.
    /// </summary>
    bool Factor(SweepPath<V, TScheme> path, bool convex);

    /// <summary>Turns the action's gradient, a row a step, into what to subtract from the path.</summary>
    void Solve(in Matrix gradient, in Matrix correction);
}

/// <summary>The costly passes along a solved path, in one precision. They give P, S1 and g.</summary>
internal interface ICorrections<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    /// <summary>False where a factorisation fails. A relay that stops cuts it short.</summary>
    bool Run(SweepPath<V, TScheme> path, Wanted wanted, Relay? relay);

    /// <summary>Writes the last run's results.</summary>
    void Write(Expansion result);
}

/// <summary>What a <see cref="SweepForm"/> does on a mesh. They may share storage, so only one is in use at a time.</summary>
internal sealed record Passes<V, TScheme>(
    IPathSystem<V, TScheme> Preconditioner, IPathSystem<V, TScheme> Newton, ICorrections<V, TScheme> InDouble, ICorrections<V, TScheme> InSingle)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme;
