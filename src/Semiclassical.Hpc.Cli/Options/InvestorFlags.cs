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
    private readonly Option<double?> minWeight = new("--min-weight") { Description = "The lowest weight of any asset; 0 forbids short sales." };
    private readonly Option<double?> maxWeight = new("--max-weight") { Description = "The highest weight of any asset." };

    public InvestorFlags(Command command) => Array.ForEach<Option>([gamma, horizon, rate, wealth, gross, minWeight, maxWeight], command.Add);

    public (Utility Utility, double Horizon, double Rate, double Wealth, Limits? Limits) Read(ParseResult parsed)
    {
        var limits = new Limits { GrossLeverage = parsed.GetValue(gross), MinWeight = parsed.GetValue(minWeight), MaxWeight = parsed.GetValue(maxWeight) };
        bool any = (limits.GrossLeverage ?? limits.MinWeight ?? limits.MaxWeight) is not null;
        return (Utility.Crra(parsed.GetValue(gamma)), parsed.GetValue(horizon), parsed.GetValue(rate), parsed.GetValue(wealth), any ? limits : null);
    }
}
