using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A model's functions on a bundle of simulated paths at one time: a row an asset, and a column a path.</summary>
internal readonly struct Bundle(Matrix storage)
{
    public const int Paths = 32, Matrices = 4;

    /// <summary>θ, the excess drift in ξ.</summary>
    public Matrix Sharpe => Part(0);

    /// <summary>θ′, where the model is separable.</summary>
    public Matrix Sharpe1 => Part(1);

    /// <summary>The rest of the drift in ξ: r x/σ and Itô's term.</summary>
    public Matrix Financing => Part(2);

    public Matrix Financing1 => Part(3);

    private Matrix Part(int index) => storage.Slice(index * storage.Rows / Matrices, storage.Rows / Matrices);
}
