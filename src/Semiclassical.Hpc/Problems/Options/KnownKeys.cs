namespace Semiclassical.Hpc.Problems;

/// <summary>The keys that a JSON object and its sections may have.</summary>
internal sealed class KnownKeys
{
    private readonly string[] top;
    private readonly (string Name, string[] Keys)[] sections;

    /// <param name="tables">The options that it may give.</param>
    /// <param name="others">Keys that are read in some other way.</param>
    public KnownKeys(IEnumerable<OptionTable> tables, params string[] others)
    {
        IEnumerable<string> keys = others.Concat(tables.SelectMany(table => table.Options).Select(option => option.Key));
        (string? Section, string Name)[] places = [.. keys.Select(Field.Split)];
        top = [.. places.Select(place => place.Section ?? place.Name).Distinct()];
        sections =
        [
            .. from place in places
               where place.Section is not null
               group place.Name by place.Section! into section
               select (section.Key, section.ToArray()),
        ];
    }

    /// <summary>Refuses a key that is unknown or repeated.</summary>
    public Field Check(Field root)
    {
        root.Only(top);
        foreach ((string name, string[] keys) in sections)
        {
            root.Optional(name)?.Only(keys);
        }

        return root;
    }
}
