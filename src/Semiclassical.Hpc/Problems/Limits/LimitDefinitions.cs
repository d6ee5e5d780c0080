namespace Semiclassical.Hpc.Problems;

/// <summary>The definition of each limit. Its row in the optimiser is in <see cref="AllowedSet"/>.</summary>
internal sealed class LimitDefinitions : Definitions<Limits>
{
    public static OptionTable<Limits> Table { get; } = new("Limits", new(),
    [
        Define("limits.volatility", "--max-volatility", Forms.Share.OrNone(),
            "The most that the yearly volatility of wealth may be.",
            limits => limits.Volatility, (limits, most) => limits with { Volatility = most })
            with { Aliases = ["--volatility"], Phrase = "a volatility of {0}", DoubtfulFrom = 2 },

        Define("limits.grossLeverage", "--gross-leverage", Forms.Share.OrNone(),
            "The most that the absolute weights may sum to.",
            limits => limits.GrossLeverage, (limits, most) => limits with { GrossLeverage = most })
            with { Phrase = "a gross exposure of {0}", DoubtfulFrom = 50 },

        Define("limits.minNet", "--min-net", Forms.Share.OrNone(),
            "The least that the weights may sum to.",
            limits => limits.MinNet, (limits, least) => limits with { MinNet = least })
            with { Phrase = "a net exposure from {0}", DoubtfulFrom = 5 },

        Define("limits.maxNet", "--max-net", Forms.Share.OrNone(),
            "The most that the weights may sum to. With both at 0 the book is dollar-neutral.",
            limits => limits.MaxNet, (limits, most) => limits with { MaxNet = most })
            with { Phrase = "a net exposure up to {0}", DoubtfulFrom = 5 },

        Define("limits.minWeight", "--min-weight", Forms.ShareByAsset,
            "The lowest weight of an asset; 0 forbids short sales.",
            limits => new(limits.MinWeight, limits.MinWeights), (limits, least) => limits with { MinWeight = least.Others, MinWeights = least.Named })
            with { Phrase = "a weight of at least {0}", DoubtfulFrom = 5 },

        Define("limits.maxWeight", "--max-weight", Forms.ShareByAsset,
            "The highest weight of an asset.",
            limits => new(limits.MaxWeight, limits.MaxWeights), (limits, most) => limits with { MaxWeight = most.Others, MaxWeights = most.Named })
            with { Phrase = "a weight of at most {0}", DoubtfulFrom = 5 },

        Define("limits.groups", "--group-limit", new GroupsForm(),
            $"Bounds on a sum of weights, as {GroupsForm.Pattern}.",
            limits => limits.Groups, (limits, groups) => limits with { Groups = groups })
            with { Phrase = "the group {0}", DoubtfulFrom = 5 },

        Define("limits.turnover", "--max-turnover", Forms.Share.OrNone(),
            "The most that one decision may buy and sell in all, as a share of wealth.",
            limits => limits.Turnover, (limits, most) => limits with { Turnover = most })
            with { Aliases = ["--turnover"], Phrase = "a turnover of {0} at each decision", DoubtfulFrom = 5, IsForTrades = true },

        Define("limits.participation", "--max-participation", Forms.ShareByAsset,
            "The largest trade, as a share of the volume in the interval between decisions.",
            limits => new(limits.Participation, limits.Participations),
            (limits, most) => limits with { Participation = most.Others, Participations = most.Named })
            with { Aliases = ["--participation"], Phrase = "trades of at most {0} of the volume", DoubtfulFrom = 2, IsForTrades = true },

        Define("limits.slack", "--slack", Forms.Share.OrAuto(),
            "How far inside a broken limit a trade goes, as a share of the limit. auto suits the interval between decisions.",
            limits => limits.Slack, (limits, share) => limits with { Slack = share })
            with { IsForTrades = true },
    ]);
}
