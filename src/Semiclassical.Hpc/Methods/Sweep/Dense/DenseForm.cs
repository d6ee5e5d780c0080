using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The sweep with full matrices: n² a step for the path, and n³ for the corrections.</summary>
internal sealed class DenseForm : SweepForm
{
    private const int MostAssetsWithSpareSteps = 256;

    /// <summary>The square matrices of the passes and the extrapolation, besides those of the steps.</summary>
    private const int OtherMatrices = 32;

    private readonly NormalModes modes;

    public DenseForm(SeparableFrame frame)
        : base(frame)
    {
        modes = new(frame, LevelSharpe1, LevelDrift1);
        SinglePrecisionBias = modes.SinglePrecisionBias(frame.Precision);
    }

    /// <inheritdoc cref="NormalModes.SinglePrecisionBias"/>
    public double SinglePrecisionBias { get; }

    public override double FastestRate => modes.FastestRate;

    public override bool SparesSteps => Frame.Count <= MostAssetsWithSpareSteps;

    public override Passes<V, TScheme> CreatePasses<V, TScheme>(Arena arena, int capacity, bool withSingle)
    {
        var storage = new StepMatrices(arena, Frame.Count, capacity);
        var riccati = new RiccatiSweep<V, V, TScheme>(arena, Frame, storage);
        ICorrections<V, TScheme> inDouble = new DenseCorrections<V, V, TScheme>(arena, Frame, riccati, capacity);
        ICorrections<V, TScheme> inSingle = !withSingle ? inDouble : Simd.Bits switch
        {
            512 => new DenseCorrections<V, Singles512, TScheme>(arena, Frame, new(arena, Frame, storage), capacity),
            256 => new DenseCorrections<V, Singles256, TScheme>(arena, Frame, new(arena, Frame, storage), capacity),
            _ => new DenseCorrections<V, Singles128, TScheme>(arena, Frame, new(arena, Frame, storage), capacity),
        };
        var preconditioner = new ModalPreconditioner<V, TScheme>(arena, Frame, modes, capacity);
        return new(preconditioner, new RiccatiSystem<V, TScheme>(arena, Frame.Count, riccati), inDouble, inSingle);
    }

    protected override double Doubles(long steps) => (((steps + 1.0) * StepMatrices.PerStep) + OtherMatrices) * Frame.Count * Frame.Stride;
}
