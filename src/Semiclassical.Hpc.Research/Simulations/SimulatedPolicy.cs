namespace Semiclassical.Hpc.Research;

/// <summary>The policies that a simulation compares. The first three keep to the limits, but choose as if trading were free.</summary>
internal enum SimulatedPolicy
{
    Myopic,
    Order0,
    Order1,

    /// <summary>The trading rule, which starts from what is held and knows the costs.</summary>
    Trading,
}
