namespace Semiclassical.Hpc.Numerics;

/// <summary>A program's H as D + F Fᵀ. A dense H is split too, with as many factors as variables.</summary>
internal sealed class SplitHessian
{
    private const int MostHalvings = 60;

    private readonly ConvexProgram program;
    private readonly HessianInverse? inverse;
    private int hessianVersion;

    /// <param name="arena">Holds what it needs.</param>
    /// <param name="program">The program whose H it splits.</param>
    /// <param name="inverse">Needed only where H is dense.</param>
    public SplitHessian(Arena arena, ConvexProgram program, HessianInverse? inverse)
    {
        this.program = program;
        this.inverse = inverse;
        Own = program.Factors?.Own ?? arena.Row(program.Count);
        ByFactor = program.Factors?.Loadings ?? arena.Matrix(program.Count, program.Count);
        ByVariable = arena.Matrix(program.Count, ByFactor.Rows);
    }

    public int Rank => ByFactor.Rows;

    /// <summary>D.</summary>
    public Row Own { get; }

    /// <summary>Fᵀ.</summary>
    public Matrix ByFactor { get; }

    /// <summary>F.</summary>
    public Matrix ByVariable { get; }

    /// <summary>Follows a change of H. True if there was one.</summary>
    public bool Update()
    {
        if (hessianVersion == program.HessianVersion)
        {
            return false;
        }

        hessianVersion = program.HessianVersion;
        if (program.Factors is null)
        {
            Split();
        }

        Kernels.Transpose(ByFactor, ByVariable);
        return true;
    }

    // The larger D is, the smoother the dual. No entry can exceed the stiffness, and 1/n of that always leaves H − D definite.
    private void Split()
    {
        Row stiffness = inverse!.Stiffness;
        double share = 1;
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            share /= 2;
            HessianInverse.CopyMasked(program, ByFactor);
            for (int i = 0; i < program.Count; i++)
            {
                Own[i] = share * stiffness[i];
                ByFactor[i, i] -= Own[i];
            }

            if (LinearAlgebra.Managed.Cholesky(ByFactor))
            {
                break;
            }
        }

        ByFactor.ClearBelowDiagonal();
    }
}
