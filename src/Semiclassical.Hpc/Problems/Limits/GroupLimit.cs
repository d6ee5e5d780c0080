using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>Bounds on Σ loading × weight. With loadings of 1 on some assets that is a sector's net weight; with betas, the book's beta.</summary>
public sealed class GroupLimit
{
    /// <summary>Creates the limit. It needs at least one bound.</summary>
    /// <param name="name">A name that no other group has.</param>
    /// <param name="loadings">Each asset's loading.</param>
    /// <param name="min">The least that the sum may be.</param>
    /// <param name="max">The most that the sum may be.</param>
    /// <exception cref="InvalidProblemException">The name is blank, a number is not finite, or there is no bound.</exception>
    public GroupLimit(string name, AssetValues loadings, double? min = null, double? max = null)
    {
        Name = string.IsNullOrWhiteSpace(name) ? throw Require.Invalid($"limits.groups: a name must not be blank") : name;
        Loadings = AssetValues.Checked(loadings, Field.Then("loadings"), Require.Finite);
        Min = min is { } least ? Require.Finite(least, Field.Then("min")) : null;
        Max = max is { } most ? Require.Finite(most, Field.Then("max")) : null;
        if (min is null && max is null)
        {
            throw Require.Invalid(Field, $"needs a min or a max");
        }
    }

    /// <summary>The group's name.</summary>
    public string Name { get; }

    /// <summary>Each asset's loading.</summary>
    public AssetValues Loadings { get; }

    /// <summary>The least that the sum may be.</summary>
    public double? Min { get; }

    /// <summary>The most that the sum may be.</summary>
    public double? Max { get; }

    internal FieldName Field => new FieldName("limits.groups").Entry(Name);
}
