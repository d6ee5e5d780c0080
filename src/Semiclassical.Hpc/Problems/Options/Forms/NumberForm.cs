using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>One number. NaN stands for one that is not there.</summary>
internal sealed class NumberForm(Unit unit) : ValueForm<double>(unit.Name)
{
    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) => unit.Parse(words[0], flag);

    public override double Read(Field field, double current, IReadOnlySet<string>? assets) => unit.Read(field);

    public override JsonNode? Write(double value, double usual, MarketModel model) => value;

    public override string? Show(double value) => double.IsNaN(value) ? null : Unit.Plain.Show(value);

    public override IEnumerable<string> Describe(double value, string phrase) => [Fill(phrase, unit.Show(value))];

    public override IEnumerable<string> Doubts(double value, FieldName field, double size) => Math.Abs(value) >= size ? [Doubt(field, value)] : [];
}
