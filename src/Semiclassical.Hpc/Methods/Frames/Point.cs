using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A set of prices in a frame's coordinates: rows of a matrix that the caller owns.</summary>
internal readonly struct Point(Matrix storage)
{
    public const int Vectors = 6;

    /// <summary>ξ.</summary>
    public Row Position => storage[0];

    /// <summary>dξ/dx = 1/σ, which turns a gradient in ξ into one in prices.</summary>
    public Row InverseScale => storage[1];

    /// <summary>c = dσ/dx.</summary>
    public Row Slope => storage[2];

    /// <summary>The myopic part of the holdings in ξ, σ C⁻¹e.</summary>
    public Row Myopic => storage[3];

    public Row Prices => storage[4];

    /// <summary>Room for a frame's own use while it locates the point. It must be left alone if the point is to be relocated.</summary>
    public Row Scratch => storage[5];
}
