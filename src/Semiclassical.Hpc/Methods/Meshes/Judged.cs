namespace Semiclassical.Hpc.Methods;

/// <summary>Which of the corrections are held to the tolerance. S1 converges last, and the holdings do not need it.</summary>
internal enum Judged
{
    All,

    /// <summary>g and P.</summary>
    Derivatives,

    /// <summary>S1, once the rest have settled.</summary>
    Value,
}
