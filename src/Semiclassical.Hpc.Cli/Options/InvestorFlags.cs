using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say who invests, and within what limits.</summary>
internal sealed class InvestorFlags
{
    private readonly Option<double> gamma = new("--gamma") { Description = "Relative risk aversion.", DefaultValueFactory = _ => 5 };
    private readonly Option<double> horizon = new("--horizon") { Description = "The horizon in years.", DefaultValueFactory = _ => 1 };
    private readonly Option<double> rate = new("--rate") { Description = "The cash rate; 0 by default." };
    private readonly Option<double> wealth = new("--wealth") { Description = "The wealth to invest.", DefaultValueFactory = _ => 1e6 };
    private readonly Option<double?> gross = new("--gross-leverage") { Description = "The most that the absolute weights may sum to." };
    private readonly Option<ByAsset> minWeight = ByAsset.Option("--min-weight", "The lowest weight of an asset; 0 forbids short sales.");
    private readonly Option<ByAsset> maxWeight = ByAsset.Option("--max-weight", "The highest weight of an asset.");

    public InvestorFlags(Command command) => Array.ForEach<Option>([gamma, horizon, rate, wealth, gross, minWeight, maxWeight], command.Add);

    public (Utility Utility, double Horizon, double Rate, double Wealth, Limits? Limits) Read(ParseResult parsed) =>
        (Utility.Crra(parsed.GetValue(gamma)), parsed.GetValue(horizon), parsed.GetValue(rate), parsed.GetValue(wealth), ReadLimits(parsed));

    private Limits? ReadLimits(ParseResult parsed)
    {
        double? leverage = parsed.GetValue(gross);
        ByAsset lowest = parsed.GetValue(minWeight) ?? ByAsset.None;
        ByAsset highest = parsed.GetValue(maxWeight) ?? ByAsset.None;
        if (leverage is null && lowest.IsEmpty && highest.IsEmpty)
        {
            return null;
        }

        return new Limits
        {
            GrossLeverage = leverage,
            MinWeight = lowest.Common,
            MinWeights = lowest.Named,
            MaxWeight = highest.Common,
            MaxWeights = highest.Named,
        };
    }
}
