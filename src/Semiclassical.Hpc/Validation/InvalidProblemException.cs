namespace Semiclassical.Hpc;

/// <summary>A model, utility, state, option or problem file that cannot be used. The message names the key or asset at fault.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    /// <summary>Creates the exception with its message.</summary>
    public InvalidProblemException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with its message and its cause.</summary>
    public InvalidProblemException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
