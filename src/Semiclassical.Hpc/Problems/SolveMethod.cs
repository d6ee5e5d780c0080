namespace Semiclassical.Hpc;

/// <summary>The algorithm that finds the value and its gradient.</summary>
public enum SolveMethod
{
    /// <summary>
    /// The closed form where the model has one and that is faster, and otherwise the sweep, reported as <see cref="Sweep"/>.
    /// On a separable model that sweep takes the midpoint rule, whose steps hardly grow with the speed of reversion.
    /// </summary>
    Auto,

    /// <summary>The whole path solved at once, and extrapolated to zero step. Asked for by name, it always takes leapfrog steps.</summary>
    Sweep,

    /// <summary>The exact solution of a model whose expansion ends.</summary>
    ClosedForm,

    /// <summary>The paper's algorithm: leapfrog back from the horizon, and Newton's method on the terminal prices. It fails on long or stiff problems.</summary>
    Shooting,
}
