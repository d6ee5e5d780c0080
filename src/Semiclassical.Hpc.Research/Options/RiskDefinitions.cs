using System.Text.Json;

namespace Semiclassical.Hpc.Research;

/// <summary>Where each of a vendor's tables is: the path of a file, or an object of its rows by name.</summary>
internal sealed record RiskSources(Field? Exposures = null, Field? Covariance = null, Field? SpecificRisk = null, Field? SpecificVariance = null);

/// <summary>The definitions of the options that give a fit a vendor's risk model.</summary>
internal sealed class RiskDefinitions : Definitions<RiskSources>
{
    private static readonly WordForm<Field?> Source = new("table", field => field);

    public static OptionTable<RiskSources> Table { get; } = new("A vendor's risk model", new(),
    [
        Define("exposures", "--exposures", Source,
            "Each asset's exposure to each factor.",
            risk => risk.Exposures, (risk, table) => risk with { Exposures = table }),

        Define("factorCovariance", "--factor-covariance", Source,
            "The yearly covariance of the factors; the identity if it is not given.",
            risk => risk.Covariance, (risk, table) => risk with { Covariance = table })
            with { Aliases = ["--covariance"] },

        Define("specificRisk", "--specific-risk", Source,
            "The yearly volatility of each asset that the factors leave unexplained.",
            risk => risk.SpecificRisk, (risk, table) => risk with { SpecificRisk = table }),

        Define("specificVariance", "--specific-variance", Source,
            "The square of that, in its place.",
            risk => risk.SpecificVariance, (risk, table) => risk with { SpecificVariance = table }),
    ]);

    /// <summary>Null if no table is given.</summary>
    public static RiskModel? Read(Field root)
    {
        RiskSources risk = Table.Change(null, root);
        if (risk is { Exposures: null, Covariance: null, SpecificRisk: null, SpecificVariance: null })
        {
            return null;
        }

        NamedTable exposures = Read(risk.Exposures) ?? throw new InvalidProblemException("a vendor's risk model needs --exposures");
        return RiskTables.Join(exposures, Read(risk.Covariance), Read(risk.SpecificRisk), Read(risk.SpecificVariance));
    }

    private static NamedTable? Read(Field? source) => source switch
    {
        null => null,
        { Value.ValueKind: JsonValueKind.String } path => NamedTable.Load(path.Text()),
        { } rows => NamedTable.Of(rows),
    };
}
