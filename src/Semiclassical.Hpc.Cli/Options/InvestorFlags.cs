using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say who invests, and within what limits.</summary>
internal sealed class InvestorFlags
{
    private readonly Option<double> gamma = new("--gamma") { Description = "Relative risk aversion.", DefaultValueFactory = _ => 5 };
    private readonly Option<double> horizon = new("--horizon") { Description = "The horizon in years.", DefaultValueFactory = _ => 1 };
    private readonly Option<double> rate = new("--rate") { Description = "The cash rate; 0 by default." };
    private readonly Option<double> wealth = new("--wealth") { Description = "The wealth to invest.", DefaultValueFactory = _ => 1e6 };
    private readonly LimitFlags limits;

    public InvestorFlags(Command command)
    {
        Array.ForEach<Option>([gamma, horizon, rate, wealth], command.Add);
        limits = new(command);
    }

    public (Utility Utility, double Horizon, double Rate, double Wealth, Limits? Limits) Read(ParseResult parsed) =>
        (Utility.Crra(parsed.GetValue(gamma)), parsed.GetValue(horizon), parsed.GetValue(rate), parsed.GetValue(wealth), limits.Read(parsed));
}
