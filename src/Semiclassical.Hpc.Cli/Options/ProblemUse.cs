namespace Semiclassical.Hpc.Cli;

/// <summary>What a command does with a problem, which decides the options that suit it.</summary>
internal enum ProblemUse
{
    /// <summary>It finds the holdings without limits or costs.</summary>
    Unconstrained,

    /// <summary>It finds the holdings within the limits, if trading is free.</summary>
    Solve,

    /// <summary>It trades from what is held.</summary>
    Trade,
}
