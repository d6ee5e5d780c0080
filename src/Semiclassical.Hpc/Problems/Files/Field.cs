using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// A JSON value that knows its path, so that every complaint can name it. A path is spelt out only when it is needed,
/// since the garbage of reading a file brings on the collections that pause ticks.
/// </summary>
/// <remarks>The path is <paramref name="start"/>, and then <paramref name="key"/> if there is one.</remarks>
internal readonly struct Field(JsonElement value, string start, string? key = null)
{
    public JsonElement Value => value;

    public string Path => key is null ? start : Join(start, key);

    public Field this[string name] => Optional(name) ?? throw Require.Invalid(Join(Path, name), $"is missing");

    public static Field Of(JsonNode value, string path) => new(JsonElement.Parse(value.ToJsonString()), path);

    /// <summary>The parts of a key such as <c>limits.minNet</c>. The section is null for a key at the top.</summary>
    public static (string? Section, string Name) Split(string key) => key.IndexOf('.') is >= 0 and var dot ? (key[..dot], key[(dot + 1)..]) : (null, key);

    /// <summary>Puts a value where <see cref="At"/> finds it. Its section is made even if the value is null.</summary>
    public static void Place(JsonObject root, string key, JsonNode? value)
    {
        (string? section, string name) = Split(key);
        JsonNode parent = section is null ? root : root[section] ??= new JsonObject();
        if (value is not null)
        {
            parent[name] = value;
        }
    }

    /// <summary>The same value, for complaints to call by another name.</summary>
    public Field Called(string path) => new(value, path);

    /// <summary>The value under a key that may lie in a section.</summary>
    public Field? At(string key) => Split(key) is (not null and var section, var name) ? Optional(section)?.Optional(name) : Optional(key);

    public Field? Optional(string name) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(name, out JsonElement child) ? new(child, Path, name) : null;

    /// <summary>Refuses keys that are unknown or repeated.</summary>
    public Field Only(params IReadOnlyList<string> keys)
    {
        Span<bool> seen = stackalloc bool[keys.Count];
        seen.Clear();
        int place = -1;
        foreach (JsonProperty property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            place = Find(property, keys, place + 1);
            if (place < 0 || seen[place])
            {
                string complaint = place >= 0 ? "is given twice" : $"is not a known key; expected {string.Join(", ", keys.Take(10))}";
                throw Require.Invalid(Join(Path, property.Name), $"{complaint}");
            }

            seen[place] = true;
        }

        return this;
    }

    /// <summary>The entries of an object that is keyed by asset. It refuses a name that is repeated, or is not among those given.</summary>
    public IEnumerable<(string Asset, Field Value)> ByName(IReadOnlySet<string>? assets)
    {
        string path = Path;
        var seen = new HashSet<string>();
        foreach (JsonProperty property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            string asset = property.Name;
            if (assets?.Contains(asset) == false || !seen.Add(asset))
            {
                string complaint = seen.Contains(asset) ? "is given twice" : "is not one of the assets";
                throw new InvalidProblemException($"{Join(path, asset)} {complaint}") { Field = path, Asset = asset };
            }

            yield return (asset, new(property.Value, path, asset));
        }
    }

    public string Text() => Expect(JsonValueKind.String, "text").GetString()!;

    public T Choice<T>()
        where T : struct, Enum => Spelling.Parse<T>(Text(), Path);

    public double Number()
    {
        double number = Expect(JsonValueKind.Number, "a finite number").GetDouble();
        return double.IsFinite(number) ? number : Require.Finite(number, Path);
    }

    public int Integer() =>
        Number() is var number && number == (int)number ? (int)number : throw Require.Invalid(Path, $"must be a whole number");

    public bool Boolean() =>
        Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? Value.GetBoolean() : throw Require.Invalid(Path, $"must be true or false");

    public Field[] Items(int? count = null)
    {
        string path = Path;
        return [.. List(count).Select((item, index) => Entry(path, item, index))];
    }

    public double[] Numbers(int count)
    {
        double[] numbers = new double[count];
        ReadNumbers(numbers);
        return numbers;
    }

    public double[,] Square(int count)
    {
        double[,] matrix = new double[count, count];
        foreach ((int i, Field row) in Items(count).Index())
        {
            row.ReadNumbers(MemoryMarshal.CreateSpan(ref matrix[i, 0], count));
        }

        return matrix;
    }

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private static Field Entry(string path, JsonElement item, int index) => new(item, $"{path}[{index}]");

    // Keys mostly come in the listed order, so the search starts after the last one found.
    private static int Find(JsonProperty property, IReadOnlyList<string> keys, int first)
    {
        for (int step = 0; step < keys.Count; step++)
        {
            int place = (first + step) % keys.Count;
            if (property.NameEquals(keys[place]))
            {
                return place;
            }
        }

        return -1;
    }

    private void ReadNumbers(Span<double> numbers)
    {
        int index = 0;
        foreach (JsonElement item in List(numbers.Length))
        {
            double number = item.ValueKind == JsonValueKind.Number ? item.GetDouble() : double.NaN;
            numbers[index] = double.IsFinite(number) ? number : Entry(Path, item, index).Number();
            index++;
        }
    }

    private JsonElement.ArrayEnumerator List(int? count)
    {
        int length = Expect(JsonValueKind.Array, "a list").GetArrayLength();
        if (length != (count ?? length) || length > Capacity.Assets)
        {
            string expected = count is null ? $"the most allowed is {Capacity.Assets}" : $"the model has {count} assets";
            throw Require.Invalid(Path, $"has {length} entries, but {expected}");
        }

        return Value.EnumerateArray();
    }

    private JsonElement Expect(JsonValueKind kind, string description) =>
        Value.ValueKind == kind ? Value
        : Path.Length == 0 ? throw Require.Invalid($"the problem must be {description}")
        : throw Require.Invalid(Path, $"must be {description}");
}
