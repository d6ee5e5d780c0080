namespace Semiclassical.Hpc;

/// <summary>A model, utility, state, option or problem file that cannot be used. The message names the key or asset at fault.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    /// <summary>Creates the exception with its message.</summary>
    public InvalidProblemException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with its message and its cause, whose field and asset it takes.</summary>
    public InvalidProblemException(string message, Exception innerException)
        : base(message, innerException)
    {
        Field = (innerException as InvalidProblemException)?.Field;
        Asset = (innerException as InvalidProblemException)?.Asset;
    }

    /// <summary>The field at fault, by its key in a problem file, such as <c>limits.maxWeight</c>. Null if no one field is.</summary>
    public string? Field { get; internal init; }

    /// <summary>The asset at fault. Null if no one asset is.</summary>
    public string? Asset { get; internal init; }
}
