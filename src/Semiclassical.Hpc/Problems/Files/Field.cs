using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A JSON value that knows its path, so that every complaint can name it.</summary>
internal readonly record struct Field(JsonElement Value, string Path)
{
    public Field this[string key] => Optional(key) ?? throw Require.Invalid($"{PathOf(key)} is missing");

    public Field? Optional(string key) => Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out JsonElement child) ? new(child, PathOf(key)) : null;

    /// <summary>Refuses keys that are unknown or repeated.</summary>
    public Field Only(params IReadOnlyList<string> keys)
    {
        HashSet<string> unseen = [.. keys];
        foreach (JsonProperty property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            if (!unseen.Remove(property.Name))
            {
                string complaint = keys.Contains(property.Name) ? "is given twice" : $"is not a known key; expected {string.Join(", ", keys.Take(10))}";
                throw Require.Invalid($"{PathOf(property.Name)} {complaint}");
            }
        }

        return this;
    }

    public string Text() => Expect(JsonValueKind.String, "text").GetString()!;

    public T Choice<T>()
        where T : struct, Enum => Spelling.Parse<T>(Text(), Path);

    public double Number() => Require.Finite(Expect(JsonValueKind.Number, "a finite number").GetDouble(), Path);

    public int Integer() => Number() is var number && number == (int)number ? (int)number : throw Require.Invalid($"{Path} must be a whole number");

    public Field[] Items(int? count = null)
    {
        int length = Expect(JsonValueKind.Array, "a list").GetArrayLength();
        if (length != (count ?? length) || length > Capacity.Assets)
        {
            throw Require.Invalid($"{Path} has {length} entries, but {(count is null ? $"the most allowed is {Capacity.Assets}" : $"the model has {count} assets")}");
        }

        string path = Path;
        return [.. Value.EnumerateArray().Select((item, i) => new Field(item, $"{path}[{i}]"))];
    }

    public double[] Numbers(int count) => [.. Items(count).Select(item => item.Number())];

    public double[,] Square(int count)
    {
        double[,] matrix = new double[count, count];
        foreach ((int i, Field row) in Items(count).Index())
        {
            Buffer.BlockCopy(row.Numbers(count), 0, matrix, i * count * sizeof(double), count * sizeof(double));
        }

        return matrix;
    }

    private string PathOf(string key) => Path.Length == 0 ? key : $"{Path}.{key}";

    private JsonElement Expect(JsonValueKind kind, string description) =>
        Value.ValueKind == kind ? Value : throw Require.Invalid($"{(Path.Length == 0 ? "the problem" : Path)} must be {description}");
}
