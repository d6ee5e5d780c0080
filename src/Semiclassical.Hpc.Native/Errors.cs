using System.Text.Unicode;

namespace Semiclassical.Hpc.Native;

/// <summary>Turns failures into a code and this thread's message.</summary>
internal static class Errors
{
    public static Code Fail(Code code, ReadOnlySpan<char> message)
    {
        Span<byte> text = Shim.ErrorText;
        Utf8.FromUtf16(message, text[..^1], out _, out int written);
        text[written] = 0;
        return code;
    }

    public static Code Of(Exception fault) => Fail(fault is InvalidProblemException ? Code.Problem : Code.Internal, fault.Message);

    public static Code Of(SolveStatus status) => status switch
    {
        SolveStatus.Converged => Code.Ok,
        SolveStatus.InvalidInput => Code.Argument,
        SolveStatus.Unbounded => Code.Unbounded,
        SolveStatus.Cancelled => Code.Cancelled,
        SolveStatus.Busy => Code.Busy,
        _ => Code.NotConverged,
    };

    public static Code Of(TickStatus status) => status switch
    {
        TickStatus.Accepted => Code.Ok,
        TickStatus.TooFar => Fail(Code.TooFar, "the state has moved too far from the last solve"),
        TickStatus.NoSolution => Fail(Code.NoSolution, "no solve has converged since the handle was made or reset"),
        _ => Fail(Code.Argument, "the time, a price or the wealth is unusable; sc_solver_solve names which"),
    };

    public static Code Busy() => Fail(Code.Busy, "another thread is solving, swapping, resetting or reading on this handle");

    public static Code BadArgument() => Fail(Code.Argument, "a pointer is null, or a count does not match the model");
}
