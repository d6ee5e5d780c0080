namespace Semiclassical.Hpc.Methods;

/// <summary>One algorithm, with all that it precomputes from the model and the utility. Immutable, and shared by threads.</summary>
internal abstract class Engine
{
    public abstract SolveMethod Method { get; }

    /// <summary>One thread's evaluator, for expansions that are laid out as this one is.</summary>
    public abstract Evaluator CreateEvaluator(Expansion shape);
}
