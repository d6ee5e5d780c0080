using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>What the functions of semiclassical_research.h share: the checks of their arguments, and the codes of their exceptions.</summary>
internal static unsafe class ResearchCall
{
    private const int StackBytes = 96 << 10;

    /// <summary>Why a call may not start, with this thread's message set; null if it may.</summary>
    public static Code? Refusal(ResultTexts* result, string resultType)
    {
        if (!Argument.IsGiven(result) || !Argument.IsSized(result, resultType))
        {
            return Code.Argument;
        }

        return Stack.Has(StackBytes) ? null : Code.Host;
    }

    /// <summary>The same for a call that takes options.</summary>
    public static Code? Refusal(byte* options, ResultTexts* result, string resultType) =>
        Argument.IsGiven(options, "options_json") ? Refusal(result, resultType) : Code.Argument;

    /// <exception cref="OperationCanceledException">The call was cancelled before it began.</exception>
    public static CancellationToken Start(nint cancellation)
    {
        CancellationToken token = CancellationExports.TokenOf(cancellation);
        token.ThrowIfCancellationRequested();
        return token;
    }

    public static string Text(byte* utf8) => Marshal.PtrToStringUTF8((nint)utf8)!;

    public static Code CodeOf(Exception fault) => fault switch
    {
        OperationCanceledException => Errors.Fail(Code.Cancelled, "the call was cancelled"),
        IOException or UnauthorizedAccessException => Errors.Fail(Code.Argument, $"prices->paths, or a file in the options: {fault.Message}"),
        _ => Errors.Of(fault),
    };
}
