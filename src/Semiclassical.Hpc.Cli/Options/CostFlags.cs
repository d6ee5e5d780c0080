using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say what trading costs.</summary>
internal sealed class CostFlags
{
    private readonly Option<ByAsset> proportional = ByAsset.Option("--cost", "The cost of a trade, as a share of its value.");
    private readonly Option<ByAsset> perUnit = ByAsset.Option("--cost-per-unit", "The money paid for each unit traded.");
    private readonly Option<ByAsset> borrow = ByAsset.Option("--borrow", "The yearly fee for a short position, as a share of its value.");
    private readonly Option<ByAsset> lot = ByAsset.Option("--lot", "The units in one lot, where trades must be whole lots.");
    private readonly Option<double?> interval = new("--interval") { Description = "The years between decisions: 0.004 is one a day." };

    private readonly double usualCost;

    /// <summary>The usual cost is that of every asset for which --cost gives no number.</summary>
    public CostFlags(Command command, double usualCost = 0)
    {
        this.usualCost = usualCost;
        proportional.Description += usualCost > 0 ? FormattableString.Invariant($" By default {usualCost}.") : "";
        Array.ForEach<Option>([proportional, perUnit, borrow, lot, interval], command.Add);
    }

    /// <summary>The costs given, with each flag that is absent taken from others. Null if there are none at all.</summary>
    public Costs? Read(ParseResult parsed, Costs? others = null)
    {
        if (new Option[] { proportional, perUnit, borrow, lot, interval }.All(flag => parsed.GetResult(flag) is null))
        {
            return others;
        }

        others ??= new() { Proportional = usualCost };
        return new()
        {
            Proportional = parsed.GetValue(proportional)?.ToValues(usualCost) ?? others.Proportional,
            PerUnit = parsed.GetValue(perUnit)?.ToValues() ?? others.PerUnit,
            Borrow = parsed.GetValue(borrow)?.ToValues() ?? others.Borrow,
            Lot = parsed.GetValue(lot)?.ToValues() ?? others.Lot,
            Interval = parsed.GetValue(interval) ?? others.Interval,
        };
    }
}
