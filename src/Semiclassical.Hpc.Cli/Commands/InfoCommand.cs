using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class InfoCommand
{
    public static Command Create()
    {
        Option<bool> json = Report.JsonOption();
        var command = new Command("info", "Show the vector width and the providers found.") { json };
        command.SetAction(parsed => Report.Print(parsed, json, MachineReport.Json, MachineReport.Text));
        return command;
    }
}
