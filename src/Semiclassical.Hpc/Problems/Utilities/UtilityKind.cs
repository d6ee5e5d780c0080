namespace Semiclassical.Hpc;

/// <summary>The family of a <see cref="Utility"/>.</summary>
public enum UtilityKind
{
    /// <summary>Constant relative risk aversion.</summary>
    Crra,

    /// <summary>Hyperbolic absolute risk aversion.</summary>
    Hara,

    /// <summary>Constant absolute risk aversion.</summary>
    Cara,

    /// <summary>The logarithm of wealth.</summary>
    Log,
}
