using System.Diagnostics;
using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The sweep on ρ = D + F Fᵀ, with no matrix of n by n. On N steps the path's linearised equations are a tridiagonal system for each
/// asset, less a term of rank 2 f N, and Woodbury's identity leaves a core of that size. It is for the midpoint rule alone.
/// </summary>
internal sealed class FactoredForm : SweepForm
{
    /// <summary>Past this, the two terms of ρ⁻¹ cancel too many digits for the path to be found.</summary>
    private const double MostStrength = 1e7;

    private const int PowerIterations = 40;

    /// <summary>Up to this many doubles, a solver of 16 steps is small enough to be made at once.</summary>
    private const int SpareDoubles = 5 << 20;

    /// <summary>The vectors that these passes keep for each node.</summary>
    private const int VectorsPerNode = 48;

    /// <summary>The blocks of the core, and of the copies of it from which P is extrapolated.</summary>
    private const int CoreBlocks = 12;

    // The entries of G, squared.
    private readonly Matrix squaredLoadings;

    public FactoredForm(SeparableFrame frame, FactorForm factors)
        : base(frame)
    {
        Factors = factors;
        squaredLoadings = Arena.Matrix(frame.Count, factors.Rank);
        TensorPrimitives.Multiply<double>(factors.WhitenedByColumn.Flat, factors.WhitenedByColumn.Flat, squaredLoadings.Flat);
        FastestRate = FindFastestRate();
    }

    public FactorForm Factors { get; }

    /// <summary>Whether no asset is so nearly a mix of the factors that these passes would lose their digits.</summary>
    public bool KeepsDigits => Factors.Strength < MostStrength;

    public override double FastestRate { get; }

    public override bool SparesSteps => Doubles(16) <= SpareDoubles;

    /// <summary>The same form, with passes that find S1.</summary>
    public FactoredForm WithValue()
    {
        var copy = (FactoredForm)MemberwiseClone();
        copy.IsForValue = true;
        return copy;
    }

    /// <summary>Whether these passes should beat the dense ones, on a family of meshes.</summary>
    public bool IsBetter(in Mesh mesh)
    {
        // Flops for each step of a typical mesh, and the same worth of the work that does not go through products.
        // Fitted to the benchmarks' `factor-choice` command. The dense passes mostly run in single precision.
        double steps = mesh.Steps(ErrorRule.QuickMeshes - 1);
        (double n, double f) = (Frame.Count, Factors.Rank);
        double byFactors = (n * steps * ((4 * f * f) + 400)) + (12 * f * f * f * steps * steps);
        double inFull = (4 * n * n * n) + (150 * n * n);
        return byFactors < inFull;
    }

    public override Passes<V, TScheme> CreatePasses<V, TScheme>(Arena arena, int capacity, bool withSingle)
    {
        Debug.Assert(TScheme.SamplesMidpoints, "the factor passes take the midpoint rule's stages");
        var assets = new AssetSystems<V>(arena, Frame, Factors, capacity);
        var core = new FullCore<V>(arena, Factors, assets, capacity);
        var exact = new WoodburySystem<V, TScheme>(arena, Factors, assets, core, capacity);
        var rough = new WoodburySystem<V, TScheme>(arena, Factors, assets, new FactorwiseCore<V>(arena, squaredLoadings, assets, capacity), capacity);
        var corrections = new FactorCorrections<V, TScheme>(arena, this, assets, core, exact, capacity);
        return new(rough, exact, corrections, corrections);
    }

    protected override double Doubles(long steps)
    {
        double block = (double)steps * Factors.Rank;
        double channelPairs = 2.0 * steps * steps;
        double entries = channelPairs * (PairProducts<Lanes128>.WidestBlock + PairProducts<Lanes128>.Triangle(Factors.Rank));
        return (VectorsPerNode * (steps + 1.0) * Frame.Stride) + (CoreBlocks * block * block) + entries;
    }

    // By power iteration on ρ (Bρ⁻¹B − mΘρ⁻¹Θ), whose eigenvalues are those of NormalModes. The start does not depend on the assets' order.
    private double FindFastestRate()
    {
        var scratch = new Arena();
        Matrix vectors = scratch.Matrix(4, Frame.Count);
        (Row mode, Row force, Row scaled, Row weighted) = (vectors[0], vectors[1], vectors[2], vectors[3]);
        void AddForce(Row slopes, double multiple)
        {
            TensorPrimitives.Multiply<double>(slopes, mode, scaled);
            Factors.Solve(scaled, weighted);
            TensorPrimitives.Multiply<double>(weighted, multiple, weighted);
            TensorPrimitives.MultiplyAdd<double>(slopes, weighted, force, force);
        }

        TensorPrimitives.Exp<double>(Factors.Own, scaled);
        TensorPrimitives.Multiply<double>(scaled, LevelSharpe1, scaled);
        TensorPrimitives.Add<double>(scaled, LevelDrift1, scaled);
        Factors.Multiply(scaled, mode);
        double squaredRate = 0;
        for (int iteration = 0; iteration < PowerIterations && TensorPrimitives.Norm<double>(mode) is > 0 and var size; iteration++)
        {
            TensorPrimitives.Divide<double>(mode, size, mode);
            force.Clear();
            AddForce(LevelDrift1, 1);
            AddForce(LevelSharpe1, -Frame.Investor.Coupling);
            Factors.Multiply(force, mode);
            squaredRate = TensorPrimitives.Norm<double>(mode);
        }

        GC.KeepAlive(scratch);
        return Math.Sqrt(squaredRate);
    }
}
