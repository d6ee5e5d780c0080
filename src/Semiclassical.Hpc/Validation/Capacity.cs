namespace Semiclassical.Hpc.Validation;

/// <summary>The sizes past which a problem is refused.</summary>
internal static class Capacity
{
    public const int Assets = 2000;

    /// <summary>Room for two full matrices at the largest size, at full precision.</summary>
    public const int FileBytes = 256 << 20;

    public const int Factors = 4 * Assets;

    /// <summary>Operations in a recorded model and its Hamiltonian.</summary>
    public const int FormulaNodes = 1 << 22;

    /// <summary>Characters in one formula of a general model: room for a term in every asset.</summary>
    public const int FormulaCharacters = 100_000;

    /// <summary>Characters in one formula of a process, which is expanded in series thousands of times.</summary>
    public const int ProcessFormulaCharacters = 2000;

    /// <summary>Brackets, signs and powers inside one another in a formula.</summary>
    public const int FormulaNesting = 64;

    /// <summary>Objects and lists inside one another in a problem file.</summary>
    public const int Nesting = 16;

    /// <summary>Leapfrog steps in one mesh.</summary>
    public const int Steps = 1 << 16;

    public const long WorkspaceBytes = 4L << 30;
}
