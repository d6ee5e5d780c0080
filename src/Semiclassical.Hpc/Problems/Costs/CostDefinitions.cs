namespace Semiclassical.Hpc.Problems;

/// <summary>The definition of each cost. Its row in the optimiser is in <see cref="CostSchedule"/>.</summary>
internal sealed class CostDefinitions : Definitions<Costs>
{
    public static OptionTable<Costs> Table { get; } = new("Costs", new(),
    [
        Define("costs.proportional", "--cost", Forms.ShareByAsset,
            "The cost of a trade, as a share of its value. A backtest charges 5bp where none is given.",
            costs => costs.Proportional, (costs, shares) => costs with { Proportional = shares.ToValues() })
            with { Phrase = "{0} of the value traded", DoubtfulFrom = 0.1 },

        Define("costs.perUnit", "--cost-per-unit", Forms.NumberByAsset,
            "The money paid for each unit traded.",
            costs => costs.PerUnit, (costs, money) => costs with { PerUnit = money.ToValues() })
            with { Phrase = "{0} a unit" },

        Define("costs.borrow", "--borrow", Forms.ShareByAsset,
            "The yearly fee for a short position, as a share of its value.",
            costs => costs.Borrow, (costs, shares) => costs with { Borrow = shares.ToValues() })
            with { Phrase = "{0} a year to borrow", DoubtfulFrom = 1 },

        Define("costs.lot", "--lot", Forms.NumberByAsset,
            "The units in one lot, where trades must be whole lots.",
            costs => costs.Lot, (costs, units) => costs with { Lot = units.ToValues() }),

        Define("costs.minTrade", "--min-trade", Forms.NumberByAsset,
            "The least money in an order that does not close a position.",
            costs => costs.MinTrade, (costs, money) => costs with { MinTrade = money.ToValues() }),

        Define("costs.volume", "--volume", Forms.NumberByAsset,
            "The money traded in a day. It gives orders a price impact, and needs an interval.",
            costs => costs.Volume, (costs, money) => costs with { Volume = money.ToValues() })
            with { Phrase = "the impact on a daily volume of {0}" },

        Define("costs.impact", "--impact", Forms.NumberByAsset,
            "Trading the money x costs this times the daily volatility times x^1.5, over the root of the volume in the interval.",
            costs => costs.Impact, (costs, factors) => costs with { Impact = factors.ToValues() })
            with { Phrase = "an impact factor of {0}" },

        Define("costs.interval", "--interval", Forms.Years,
            "The time between decisions, such as 1d; 0 where they follow every price.",
            costs => costs.Interval, (costs, years) => costs with { Interval = years }),
    ]);
}
