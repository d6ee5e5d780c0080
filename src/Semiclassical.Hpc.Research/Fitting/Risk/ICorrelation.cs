namespace Semiclassical.Hpc.Research;

/// <summary>The correlation ρ of some assets' noise, by what it does to a vector, so that factors need never be multiplied out.</summary>
internal interface ICorrelation
{
    /// <summary>The weight of the identity in it.</summary>
    double Shrinkage { get; }

    /// <summary>How many independent assets the correlated ones are worth, as a share of their number.</summary>
    double Witnesses { get; }

    /// <summary>ρ v.</summary>
    double[] Times(double[] vector);

    /// <summary>ρ⁻¹ v.</summary>
    double[] Solve(double[] vector);

    /// <summary>That of some of the assets, with the shrinkage and witnesses of them all.</summary>
    ICorrelation Among(int[] assets);
}
