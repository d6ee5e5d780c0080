using System.CommandLine;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

internal static class InfoCommand
{
    public static Command Create()
    {
        Option<bool> json = Report.JsonOption();
        var command = new Command("info", "Show the vector width and the providers found.") { json };
        command.SetAction(parsed =>
        {
            JsonObject[] providers = [new() { ["name"] = "managed", ["available"] = true, ["detail"] = "built in" }, Describe(Provider.Mkl), Describe(Provider.OpenBlas)];
            var result = new JsonObject
            {
                ["version"] = typeof(Solver).Assembly.GetName().Version!.ToString(3),
                ["vectorBits"] = Solver.VectorBits,
                ["processors"] = Environment.ProcessorCount,
                ["providers"] = new JsonArray(providers),
            };
            Report.Print(parsed, json, result, output => Array.ForEach(providers, provider => output.WriteLine($"{provider["name"],-22}{provider["detail"]}")));
        });
        return command;
    }

    private static JsonObject Describe(Provider provider)
    {
        (BlasLibrary? library, string failure) = BlasSearch.For(provider);
        return new() { ["name"] = Spelling.Of(provider), ["available"] = library is not null, ["detail"] = library is null ? $"not found: {failure}" : $"{library.Version}, from {library.Path}" };
    }
}
