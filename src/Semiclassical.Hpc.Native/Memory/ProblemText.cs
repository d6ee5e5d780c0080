using System.Runtime.InteropServices;
using System.Text;

namespace Semiclassical.Hpc.Native;

/// <summary>Parses the host's JSON. A new string of it for each swap would be near half of the swap's garbage, so one is reused.</summary>
internal static unsafe class ProblemText
{
    private const int LongestKept = 1 << 22;

    // It is written in place, which is safe because it is never interned, hashed or seen by two threads.
    private static string? spare;

    public static Problem Parse(byte* json)
    {
        ReadOnlySpan<byte> utf8 = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(json);
        if (utf8.Length is 0 or > LongestKept)
        {
            return Problem.Parse(Encoding.UTF8.GetString(utf8));
        }

        // Refitted numbers print a little longer or shorter, and spaces after the JSON do no harm.
        string? text = Interlocked.Exchange(ref spare, null);
        if (text is null || text.Length < utf8.Length || text.Length > 2 * utf8.Length)
        {
            text = new string(' ', utf8.Length + (utf8.Length / 16));
        }

        Span<char> characters = MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(text.AsSpan()), text.Length);
        characters[Encoding.UTF8.GetChars(utf8, characters)..].Fill(' ');
        Problem problem = Problem.Parse(text);
        Volatile.Write(ref spare, text);
        return problem;
    }
}
