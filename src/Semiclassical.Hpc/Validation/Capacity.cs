namespace Semiclassical.Hpc.Validation;

/// <summary>The sizes past which a problem is refused.</summary>
internal static class Capacity
{
    /// <summary>Assets in a model whose risk is given by factors.</summary>
    public const int Assets = 10_000;

    /// <summary>Assets in any other model, and in whatever multiplies the factors out.</summary>
    public const int DenseAssets = 2000;

    public const int RiskFactors = 200;

    /// <summary>Room for two full matrices at the largest dense size, at full precision.</summary>
    public const int FileBytes = 256 << 20;

    /// <summary>Independent Brownian motions in a general model.</summary>
    public const int Factors = 4 * DenseAssets;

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
