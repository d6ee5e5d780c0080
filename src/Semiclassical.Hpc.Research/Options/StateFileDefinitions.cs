namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options that say how to read fresh prices and holdings.</summary>
internal sealed class StateFileDefinitions : Definitions<StateFileOptions>
{
    public static OptionTable<StateFileOptions> Table { get; } = new("Reading fresh prices and holdings", new(),
    [
        Define("assetColumn", "--asset-column", ReadDefinitions.Column,
            "The heading of the assets' names, or its place counted from 1.",
            read => read.AssetColumn, (read, column) => read with { AssetColumn = column }),

        ReadDefinitions.PriceColumn.In<StateFileOptions>("priceColumn", read => read.PriceColumn, (read, column) => read with { PriceColumn = column }),

        Define("holdingsColumn", "--holdings-column", ReadDefinitions.Column,
            "The heading or the place of the holdings.",
            read => read.HoldingsColumn, (read, column) => read with { HoldingsColumn = column })
            with { IsForTrades = true },

        Define("holdingsIn", "--holdings-in", Forms.Choice<HoldingsMeasure>(),
            "What the holdings count: auto, units, contracts (of the size that --lot gives), money or weights.",
            read => read.HoldingsIn, (read, measure) => read with { HoldingsIn = measure })
            with { IsForTrades = true },

        Define("ignoreAssets", "--ignore-assets", Forms.Names,
            "Holdings outside the model to pass over, or all.",
            read => read.IgnoreAssets, (read, names) => read with { IgnoreAssets = names })
            with { IsForTrades = true },

        ReadDefinitions.DateOrder.In<StateFileOptions>("dateOrder", read => read.DateOrder, (read, order) => read with { DateOrder = order }),
        ReadDefinitions.Decimal.In<StateFileOptions>("decimal", read => read.DecimalMark, (read, mark) => read with { DecimalMark = mark }),
        ReadDefinitions.Encoding.In<StateFileOptions>("encoding", read => read.Encoding, (read, name) => read with { Encoding = name }),
        ReadDefinitions.Sheet.In<StateFileOptions>("sheet", read => read.Sheet, (read, name) => read with { Sheet = name }),
    ]);
}
