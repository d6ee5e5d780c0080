using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Semiclassical.Hpc.Tests;

public partial class ArchitectureTests
{
    private const string Root = "Semiclassical.Hpc";

    private static readonly string[] Floors = ["Validation", "Numerics", "Problems", "Methods", "Policies", "Audits", "Facade"];

    private static readonly Lazy<IType[]> Types = new(() =>
        [.. new ArchLoader().LoadAssembly(typeof(Solver).Assembly).Build().Types.Where(IsOurs)]);

    [Fact]
    public void The_library_has_only_these_floors()
    {
        IEnumerable<string?> folders = Directory.GetDirectories(LibraryFolder()).Select(Path.GetFileName).Except(["bin", "obj", "build"]);
        Assert.Equal(Floors.Order(), folders.Order());
    }

    [Fact]
    public void Each_floor_uses_only_those_below_it()
    {
        IEnumerable<string> upward =
            from type in Types.Value
            from dependency in type.Dependencies
            where IsOurs(dependency.Target) && FloorOf(dependency.Target) > FloorOf(type)
            select $"{type.Name} uses {dependency.Target.Name}";
        Assert.Equal(["Problem uses Solver"], upward.Distinct());
    }

    [Fact]
    public void Internal_types_take_the_namespace_of_their_floor()
    {
        foreach ((string floor, string file) in Sources())
        {
            string text = File.ReadAllText(file);
            string expected = PublicType().IsMatch(text) ? Root : $"{Root}.{floor}";
            Assert.True(text.Contains($"namespace {expected};", StringComparison.Ordinal), $"{file} should be in {expected}");
        }
    }

    [Fact]
    public void Above_the_numerics_only_a_batch_holds_pointers()
    {
        IEnumerable<string> withPointers =
            from source in Sources()
            where source.Floor != "Numerics" && UnsafeCode().IsMatch(File.ReadAllText(source.File))
            select Path.GetFileName(source.File);
        Assert.Equal(["Batch.cs"], withPointers);
    }

    private static bool IsOurs(IType type) => !type.IsGenericParameter && type.FullName.StartsWith(Root + ".", StringComparison.Ordinal);

    // A public type keeps the root namespace, so its file's folder gives its floor.
    private static int FloorOf(IType type)
    {
        string[] path = type.FullName[(Root.Length + 1)..].Split('.', '+', '`', '[', '&');
        string floor = Floors.Contains(path[0]) ? path[0] : Sources().First(source => Path.GetFileName(source.File) == path[0] + ".cs").Floor;
        return Array.IndexOf(Floors, floor);
    }

    private static IEnumerable<(string Floor, string File)> Sources() =>
        from floor in Floors
        from file in Directory.EnumerateFiles(Path.Combine(LibraryFolder(), floor), "*.cs", SearchOption.AllDirectories)
        select (floor, file);

    private static string LibraryFolder([CallerFilePath] string thisFile = "") => Path.Combine(Path.GetDirectoryName(thisFile)!, "..", "..", "src", Root);

    [GeneratedRegex("^public ", RegexOptions.Multiline)]
    private static partial Regex PublicType();

    [GeneratedRegex(@"^[^/\n]*\bunsafe\b", RegexOptions.Multiline)]
    private static partial Regex UnsafeCode();
}
