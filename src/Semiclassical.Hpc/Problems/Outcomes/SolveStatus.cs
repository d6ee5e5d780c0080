namespace Semiclassical.Hpc;

/// <summary>How a solve ended. Only a converged solve has holdings.</summary>
public enum SolveStatus
{
    /// <summary>The tolerance, or the accuracy asked for, was not met; the summary says why.</summary>
    NotConverged,

    /// <summary>The result is within the tolerance, and within the accuracy if one was asked for.</summary>
    Converged,

    /// <summary>Expected utility has no finite maximum: there is a conjugate point before the horizon.</summary>
    Unbounded,

    /// <summary>The time, a price, the wealth or a length was unusable; the summary says which.</summary>
    InvalidInput,

    /// <summary>The caller cancelled the solve.</summary>
    Cancelled,

    /// <summary>Another thread was using the same <see cref="Workspace"/> or <see cref="LivePolicy"/>, so the call did nothing.</summary>
    Busy,
}
