namespace Semiclassical.Hpc;

/// <summary>The implementation of matrix products and factorisations.</summary>
public enum Provider
{
    /// <summary>The one that measures fastest at the problem's size, of those that load.</summary>
    Auto,

    /// <summary>The library's own SIMD kernels.</summary>
    Managed,

    /// <summary>Intel's oneMKL.</summary>
    Mkl,

    /// <summary>OpenBLAS.</summary>
    OpenBlas,
}
