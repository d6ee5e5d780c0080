namespace Semiclassical.Hpc;

/// <summary>One asset of a <see cref="SeparableModel"/>.</summary>
/// <param name="Name">A name that no other asset of the model has.</param>
/// <param name="Process">The dynamics of its price.</param>
public sealed record Asset(string Name, PriceProcess Process);
