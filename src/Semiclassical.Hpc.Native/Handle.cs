using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Semiclassical.Hpc.Native;

/// <summary>What an sc_solver pointer stands for.</summary>
internal sealed unsafe class Handle(Problem problem)
{
    public LivePolicy Policy { get; } = new(problem.CreateSolver());

    public byte[][] Names { get; } = [.. problem.Model.AssetNames.Select(PinnedText)];

    public static Handle? From(nint pointer) => pointer == 0 ? null : (Handle?)GCHandle.FromIntPtr(pointer).Target;

    /// <summary>The handle's policy, if the arrays of a call suit it.</summary>
    public static LivePolicy? Check(nint pointer, double* prices, nuint count, double* holdings) =>
        From(pointer) is { } handle && prices != null && holdings != null && count == (nuint)handle.Names.Length ? handle.Policy : null;

    public static byte[] PinnedText(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    public static byte* AddressOf(byte[] pinned) => (byte*)Unsafe.AsPointer(ref pinned[0]);
}
