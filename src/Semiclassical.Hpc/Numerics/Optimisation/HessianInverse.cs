namespace Semiclassical.Hpc.Numerics;

/// <summary>H⁻¹ over the variables of a program that are not inert. It follows changes of H, and allocates nothing.</summary>
internal sealed class HessianInverse
{
    private readonly ConvexProgram program;
    private readonly Matrix inverse;
    private readonly Matrix factor;
    private readonly Row stiffness;
    private int hessianVersion;

    /// <param name="arena">Holds what it needs.</param>
    /// <param name="program">The program whose H it inverts.</param>
    /// <param name="known">The inverse of a dense H that never changes, with zeros at the inert variables; or else null.</param>
    public HessianInverse(Arena arena, ConvexProgram program, Matrix? known = null)
    {
        this.program = program;
        int n = program.Count;
        bool inverts = program.Factors is null && known is null;
        inverse = inverts ? arena.Matrix(n, n) : known.GetValueOrDefault();
        factor = inverts ? arena.Matrix(n, n) : default;
        stiffness = arena.Row(n);
    }

    /// <summary>1/(H⁻¹)ᵢᵢ: the curvature in one variable when the others adjust to it. It is 1 at inert variables and in the padding.</summary>
    public Row Stiffness
    {
        get
        {
            Update();
            return stiffness;
        }
    }

    /// <summary>Copies a dense H, with the identity's rows and columns at the inert variables.</summary>
    public static void CopyMasked(ConvexProgram program, Matrix copy)
    {
        program.Hessian.CopyTo(copy);
        foreach (int inert in program.Inert)
        {
            for (int i = 0; i < program.Count; i++)
            {
                copy[inert, i] = copy[i, inert] = i == inert ? 1 : 0;
            }
        }
    }

    /// <summary>Writes H⁻¹x, for vectors that do not overlap. x must be zero at the inert variables.</summary>
    public void Solve(Row x, Row result)
    {
        Update();
        if (program.Factors is { } factors)
        {
            factors.Solve(x, result);
        }
        else
        {
            Kernels.RowTimes(x, inverse, result);
        }
    }

    private void Update()
    {
        if (hessianVersion == program.HessianVersion)
        {
            return;
        }

        hessianVersion = program.HessianVersion;
        if (factor.Rows > 0)
        {
            CopyMasked(program, factor);
            inverse.SetIdentity();
            LinearAlgebra.Managed.SolvePositiveDefinite(factor, inverse);
        }

        for (int i = 0; i < Simd.Pad(program.Count); i++)
        {
            double diagonal = i < program.Count ? Diagonal(i) : 0;
            stiffness[i] = diagonal > 0 ? 1 / diagonal : 1;
        }
    }

    private double Diagonal(int i)
    {
        if (program.Factors is not { } factors)
        {
            return inverse[i, i];
        }

        double diagonal = factors.InverseOwn[i];
        for (int k = 0; k < factors.Rank; k++)
        {
            diagonal -= factors.Whitened[k, i] * factors.Whitened[k, i];
        }

        return diagonal;
    }
}
