namespace Semiclassical.Hpc;

/// <summary>The implementation of matrix products and factorisations.</summary>
public enum Provider
{
    /// <summary>The fastest one available at the problem's size.</summary>
    Auto,

    /// <summary>The library's own SIMD kernels.</summary>
    Managed,

    /// <summary>Intel's oneMKL. Reserved: asking for it is an error in this version.</summary>
    Mkl,

    /// <summary>OpenBLAS. Reserved: asking for it is an error in this version.</summary>
    OpenBlas,
}
