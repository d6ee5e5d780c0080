using System.Runtime.CompilerServices;
using System.Text;

namespace Semiclassical.Hpc.Native;

/// <summary>A C string, which stays in place for as long as this is reachable.</summary>
internal readonly unsafe struct PinnedText
{
    private readonly byte[] bytes;

    public PinnedText(string text)
    {
        bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
    }

    public byte* Address => (byte*)Unsafe.AsPointer(ref bytes[0]);
}
