using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>How the model's own pull on each asset moves, near one solve: rows of a matrix that the caller owns.</summary>
internal readonly struct PullMotion(Matrix storage)
{
    public const int Vectors = 3;

    public Matrix Storage => storage;

    /// <summary>s: the volatility of the net pull while the holdings are left alone.</summary>
    public Row Noise => storage[0];

    /// <summary>The yearly rate at which the pull fades, as <see cref="HoldingTimes{V}.OverInterval"/> gives it.</summary>
    public Row Decay => storage[1];

    /// <summary>The pull that is left once it has.</summary>
    public Row Lasting => storage[2];
}
