using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Native;

/// <summary>Parses the host's JSON as UTF-8. A string of it would be near half of a swap's garbage.</summary>
internal static unsafe class ProblemText
{
    /// <summary>Null, with this thread's message set, if its stack is too small to read the problem and build its solver.</summary>
    public static Problem? Parse(byte* json)
    {
        ReadOnlySpan<byte> text = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(json);
        if (!Stack.Has(MayHoldFormulas(text) ? StackNeeds.Formulas : StackNeeds.Throwing))
        {
            return null;
        }

        // Names in another encoding are accepted, with a replacement for each stray byte.
        Problem problem = Utf8.IsValid(text) ? Read(text) : Problem.Parse(Encoding.UTF8.GetString(text));
        return Stack.Has(StackNeeds.ToSolve(problem.Model, problem.Options.Provider)) ? problem : null;
    }

    // The last two start the escape of a small letter, with which either word could be spelt.
    private static bool MayHoldFormulas(ReadOnlySpan<byte> text) =>
        text.IndexOf("\"formula\""u8) >= 0
        || text.IndexOf("\"general\""u8) >= 0
        || text.IndexOf(@"\u006"u8) >= 0
        || text.IndexOf(@"\u007"u8) >= 0;

    private static Problem Read(ReadOnlySpan<byte> text)
    {
        ProblemReader.CheckSize(text.Length);
        byte[] copy = ArrayPool<byte>.Shared.Rent(text.Length);
        try
        {
            text.CopyTo(copy);
            return ProblemReader.Read(copy.AsMemory(0, text.Length));
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(copy);
        }
    }
}
