using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say who invests, and within what limits.</summary>
internal sealed class InvestorFlags
{
    private static readonly FitOptions Defaults = new(model: "");

    private readonly Option<double> gamma = Number("--gamma", "Relative risk aversion.", Defaults.Gamma);
    private readonly Option<double> horizon = Number("--horizon", "The horizon in years.", Defaults.Horizon);
    private readonly Option<double> rate = Number("--rate", "The yearly rate on cash.", Defaults.Rate);
    private readonly Option<double> wealth = Number("--wealth", "The wealth to invest.", Defaults.Wealth);
    private readonly LimitFlags limits;

    public InvestorFlags(Command command)
    {
        Array.ForEach([gamma, horizon, rate, wealth], command.Add);
        limits = new(command);
    }

    public FitOptions AddTo(FitOptions options, ParseResult parsed) => options with
    {
        Gamma = parsed.GetValue(gamma),
        Horizon = parsed.GetValue(horizon),
        Rate = parsed.GetValue(rate),
        Wealth = parsed.GetValue(wealth),
        Limits = limits.Read(parsed),
    };

    private static Option<double> Number(string name, string description, double byDefault) =>
        new(name) { Description = description, DefaultValueFactory = _ => byDefault };
}
