namespace Semiclassical.Hpc.Native;

/// <summary>Refuses a call that would overflow its thread's stack. The shim has already checked for the least that any call needs.</summary>
internal static class Stack
{
    // Up to here no matrix is wide enough for the managed product to copy its panel to the stack.
    private const int SmallProblem = 48;

    // Each is the measured use, with room for the collector's signal on top.
    private const int WideSolveBytes = 44 << 10;
    private const int TickBytes = 10 << 10;
    private const int TickBytesPerAsset = 80;
    private const int SolveBytesPerAsset = 8;

    /// <summary>For building a solver, and for solves and batches.</summary>
    public static bool SuitsSolve(int assets, Provider provider) =>
        (assets <= SmallProblem && provider is Provider.Auto or Provider.Managed) || Has(WideSolveBytes + (SolveBytesPerAsset * assets));

    public static bool SuitsTick(int assets) => assets <= SmallProblem || Has(TickBytes + (TickBytesPerAsset * assets));

    private static bool Has(int bytes)
    {
        if (Shim.StackLeft() >= (nuint)bytes)
        {
            return true;
        }

        Errors.Fail(Code.Host, $"this call needs {(bytes >> 10) + 1} KiB of stack, but its thread has {Shim.StackLeft() >> 10} KiB left");
        return false;
    }
}
