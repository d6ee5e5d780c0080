namespace Semiclassical.Hpc;

/// <summary>
/// The arithmetic that a user's model is written in, so that the library can differentiate it exactly. Doubles convert
/// to it, and its default value is zero. It has no comparisons: a model must be one smooth formula.
/// </summary>
/// <typeparam name="TSelf">The scalar type, which the library supplies.</typeparam>
public interface IScalar<TSelf>
    where TSelf : IScalar<TSelf>
{
    /// <summary>A constant.</summary>
    static abstract implicit operator TSelf(double value);

    /// <summary>The sum.</summary>
    static abstract TSelf operator +(TSelf left, TSelf right);

    /// <summary>The difference.</summary>
    static abstract TSelf operator -(TSelf left, TSelf right);

    /// <summary>The negative.</summary>
    static abstract TSelf operator -(TSelf value);

    /// <summary>The product.</summary>
    static abstract TSelf operator *(TSelf left, TSelf right);

    /// <summary>The quotient.</summary>
    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>The exponential.</summary>
    static abstract TSelf Exp(TSelf value);

    /// <summary>The natural logarithm.</summary>
    static abstract TSelf Log(TSelf value);

    /// <summary>The square root.</summary>
    static abstract TSelf Sqrt(TSelf value);

    /// <summary>A constant power.</summary>
    static abstract TSelf Pow(TSelf value, double exponent);

    /// <summary>The sine.</summary>
    static abstract TSelf Sin(TSelf value);

    /// <summary>The cosine.</summary>
    static abstract TSelf Cos(TSelf value);

    /// <summary>The hyperbolic tangent.</summary>
    static abstract TSelf Tanh(TSelf value);
}
