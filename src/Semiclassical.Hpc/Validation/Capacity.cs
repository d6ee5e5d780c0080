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

    public const int Nesting = 16;

    /// <summary>Leapfrog steps in one mesh.</summary>
    public const int Steps = 1 << 16;

    public const long WorkspaceBytes = 4L << 30;
}
