using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The named tables of sc_backtest_with_tables. By default there are none.</summary>
internal readonly unsafe struct TableSources(byte** names, PriceSource** tables, nuint count)
{
    /// <summary>Checks the pointers and counts, as <see cref="Argument"/> does.</summary>
    public bool AreUsable()
    {
        bool areUsable = count == 0 || (PriceSource.AreTexts(names, count, "table_names", "table_count") && Argument.IsGiven(tables, "tables"));
        for (nuint i = 0; areUsable && i < count; i++)
        {
            areUsable = Argument.IsGiven(tables[i], $"tables[{i}]") && Argument.IsSized(tables[i], "sc_prices") && tables[i]->IsUsable($"tables[{i}]");
        }

        return areUsable;
    }

    public Dictionary<string, AssetTable> Read()
    {
        var byName = new Dictionary<string, AssetTable>();
        foreach ((int i, string name) in PriceSource.Texts(names, count).Index())
        {
            if (!byName.TryAdd(name, tables[i]->ReadTable(name)))
            {
                throw new InvalidProblemException($"table_names has '{name}' twice");
            }
        }

        return byName;
    }
}
