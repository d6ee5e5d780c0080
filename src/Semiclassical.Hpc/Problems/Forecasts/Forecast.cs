using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>Expected returns from outside the model. They add to its own, and steer trades but not solves. Forecasts are immutable.</summary>
public sealed class Forecast
{
    /// <summary>Creates the forecast.</summary>
    /// <param name="name">A name that no other forecast has.</param>
    /// <param name="returns">Each asset's expected yearly return, beyond what the model gives it.</param>
    /// <param name="halfLife">The years in which the forecast fades by half; null if it never does.</param>
    /// <param name="size">
    /// The standard deviation of each asset's forecast over time. From five assets it may be null, and is then read off the returns.
    /// </param>
    /// <exception cref="InvalidProblemException">The name is blank, or a number is unusable.</exception>
    public Forecast(string name, AssetValues returns, double? halfLife = null, AssetValues? size = null)
    {
        Name = string.IsNullOrWhiteSpace(name) ? throw Require.Invalid($"forecasts: a name must not be blank") : name;
        Returns = AssetValues.Checked(returns, Field.Then("returns"), Require.Finite);
        HalfLife = halfLife is { } years ? Require.Positive(years, Field.Then("halfLife")) : null;
        Size = size is null ? null : AssetValues.Checked(size, Field.Then("size"), Require.NotNegative);
    }

    /// <summary>The forecast's name.</summary>
    public string Name { get; }

    /// <summary>Each asset's expected yearly return, beyond what the model gives it.</summary>
    public AssetValues Returns { get; }

    /// <summary>The years in which the forecast fades by half; null if it never does.</summary>
    public double? HalfLife { get; }

    /// <summary>The standard deviation of each asset's forecast over time; null where it is read off the returns.</summary>
    public AssetValues? Size { get; }

    internal FieldName Field => new FieldName("forecasts").Entry(Name);
}
