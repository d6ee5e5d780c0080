using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// Checks on the arguments of a call. One that fails names the argument in this thread's message, as the header spells it, and
/// the caller returns <see cref="Code.Argument"/>. None allocates.
/// </summary>
internal static unsafe class Argument
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsGiven(void* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "") =>
        pointer != null || RefuseNull(name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSolver(nint solver, [NotNullWhen(true)] out Handle? handle)
    {
        handle = Handle.From(solver);
        return handle is not null || RefuseNull(nameof(solver));
    }

    /// <summary>The arguments that all the calls which find holdings share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreUsable(nint solver, double* prices, nuint count, double* holdings, [NotNullWhen(true)] out Handle? handle) =>
        IsSolver(solver, out handle)
        && IsGiven(prices)
        && (count == (nuint)handle.Count || RefuseCount(count, handle.Count))
        && IsGiven(holdings);

    /// <summary>Whether a struct that starts with its own size is large enough. A null one passes.</summary>
    public static bool IsSized<T>(T* value, string type, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : unmanaged
    {
        if (value == null || *(nuint*)value >= (nuint)sizeof(T))
        {
            return true;
        }

        Errors.Fail(Code.Argument, $"{name}->size is {*(nuint*)value}, but must be set to sizeof({type}), which is {sizeof(T)}");
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool RefuseNull(string name)
    {
        Errors.Fail(Code.Argument, $"{name} is NULL");
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool RefuseCount(nuint count, int assets)
    {
        Errors.Fail(Code.Argument, $"count is {count}, but the model's asset count is {assets}");
        return false;
    }
}
