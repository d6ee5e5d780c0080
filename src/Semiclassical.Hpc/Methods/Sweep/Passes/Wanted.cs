namespace Semiclassical.Hpc.Methods;

/// <summary>What the corrections must give on a mesh. Each includes those before it.</summary>
internal enum Wanted
{
    /// <summary>P, which is all that order 0 needs.</summary>
    Hessian,

    /// <summary>S1.</summary>
    Value,

    /// <summary>g.</summary>
    Gradient,
}
