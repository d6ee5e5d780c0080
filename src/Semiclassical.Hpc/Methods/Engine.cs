using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>One algorithm, with all that it precomputes from the model and the utility. Immutable, and shared by threads.</summary>
internal abstract class Engine
{
    public abstract SolveMethod Method { get; }

    /// <summary>The factors that it works on without multiplying them out; null if it works on full matrices.</summary>
    public virtual FactorForm? Factors => null;

    /// <summary>The same engine if it gives S1 anyway, and otherwise a variant that does.</summary>
    public virtual Engine WithValue() => this;

    /// <summary>One thread's evaluator, for expansions that are laid out as this one is.</summary>
    public abstract Evaluator CreateEvaluator(Expansion shape);
}
