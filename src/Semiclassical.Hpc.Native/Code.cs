namespace Semiclassical.Hpc.Native;

/// <summary>The return codes of semiclassical.h.</summary>
internal enum Code
{
    Busy = -5,
    Host = -4,
    Internal = -3,
    Problem = -2,
    Argument = -1,
    Ok = 0,
    NotConverged = 1,
    Unbounded = 2,
    TooFar = 3,
    NoSolution = 4,
    Cancelled = 5,
    TimedOut = 6,
    LimitsNotMet = 7,
    Unreliable = 8,
}
