using System.Runtime.InteropServices;
using unsafe GemmRoutine = delegate* unmanaged<
    byte*, byte*, long*, long*, long*, double*, double*, long*, double*, long*, double*, double*, long*, nint, nint, void>;
using unsafe GetrfRoutine = delegate* unmanaged<long*, long*, double*, long*, int*, long*, void>;
using unsafe PotrfRoutine = delegate* unmanaged<byte*, long*, double*, long*, long*, nint, void>;
using unsafe TrsmRoutine = delegate* unmanaged<
    byte*, byte*, byte*, byte*, long*, long*, double*, double*, long*, double*, long*, nint, nint, nint, nint, void>;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A loaded MKL or OpenBLAS, through the Fortran entry points that both export. Integers go as pointers to 64-bit values,
/// which read the same as 32-bit ones on a little-endian machine; the trailing arguments are Fortran's hidden string lengths.
/// </summary>
internal sealed unsafe class BlasLibrary
{
    public readonly GemmRoutine Gemm;
    public readonly TrsmRoutine Trsm;
    public readonly PotrfRoutine Potrf;
    public readonly GetrfRoutine Getrf;

    private readonly BlasThreading threading;

    /// <exception cref="EntryPointNotFoundException">The library is not the provider's.</exception>
    /// <exception cref="BadImageFormatException">It takes 64-bit integers.</exception>
    public BlasLibrary(Provider provider, string path, nint handle)
    {
        Provider = provider;
        Path = path;
        nint Optional(string name) => NativeLibrary.TryGetExport(handle, name, out nint address) ? address : 0;
        nint Export(string name) =>
            Optional(name) is not 0 and var address ? address : throw new EntryPointNotFoundException($"it does not export {name}");
        nint Fortran(string name) => Optional(name + "_") is not 0 and var address ? address : Export(name);
        if (provider == Provider.Mkl)
        {
            threading = BlasThreading.ForMkl(Export);
            byte* text = stackalloc byte[256];
            ((delegate* unmanaged<byte*, int, void>)Export("MKL_Get_Version_String"))(text, 255);
            Version = Marshal.PtrToStringUTF8((nint)text)!.Trim();
        }
        else
        {
            Version = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Export("openblas_get_config"))())!.Trim();
            threading = BlasThreading.ForOpenBlas(Optional, Version);
        }

        Gemm = (GemmRoutine)Fortran("dgemm");
        Trsm = (TrsmRoutine)Fortran("dtrsm");
        Potrf = (PotrfRoutine)Fortran("dpotrf");
        Getrf = (GetrfRoutine)Fortran("dgetrf");

        // Pivots are the one array of integers, so their width tells the two interfaces apart.
        double one = 1;
        long size = 1;
        long info = 0;
        long pivot = -1;
        Getrf(&size, &size, &one, &size, (int*)&pivot, &info);
        if (pivot == 1)
        {
            throw new BadImageFormatException("it takes 64-bit integers (ILP64); use the LP64 interface");
        }
    }

    public Provider Provider { get; }

    public string Path { get; }

    public string Version { get; }

    /// <inheritdoc cref="BlasThreading.IsConcurrent"/>
    public bool IsConcurrent => threading.IsConcurrent;

    /// <summary>Surrounds every call: until disposed, the library works on the calling thread alone, and is safe from other threads.</summary>
    public OneThread UseOneThread() => new(threading, threading.Enter());

    public readonly struct OneThread(BlasThreading threading, int previous) : IDisposable
    {
        public void Dispose() => threading.Leave(previous);
    }
}
