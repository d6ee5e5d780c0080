namespace Semiclassical.Hpc;

/// <summary>A set of prices in a frame's coordinates: padded vectors in storage that the caller owns.</summary>
internal readonly unsafe struct Point(double* storage, int stride)
{
    public const int Vectors = 5;

    /// <summary>ξ.</summary>
    public double* Position => storage;

    /// <summary>dξ/dx = 1/σ, which turns a gradient in ξ into one in prices.</summary>
    public double* InverseScale => storage + stride;

    /// <summary>c = dσ/dx.</summary>
    public double* Slope => storage + (2 * stride);

    /// <summary>The myopic part of the holdings in ξ, σ C⁻¹e.</summary>
    public double* Myopic => storage + (3 * stride);

    public double* Prices => storage + (4 * stride);
}
