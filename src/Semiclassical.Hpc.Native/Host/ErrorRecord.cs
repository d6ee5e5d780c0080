using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of the shim's struct error: three C strings.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ErrorRecord
{
    private const int TextBytes = 1024;
    private const int FieldBytes = 64;
    private const int AssetBytes = 256;

    private fixed byte text[TextBytes];
    private fixed byte fieldName[FieldBytes];
    private fixed byte asset[AssetBytes];

    public Span<byte> Text => MemoryMarshal.CreateSpan(ref text[0], TextBytes);

    public Span<byte> Field => MemoryMarshal.CreateSpan(ref fieldName[0], FieldBytes);

    public Span<byte> Asset => MemoryMarshal.CreateSpan(ref asset[0], AssetBytes);
}
