using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<bool> json = Report.JsonOption();
        var command = new Command("bench", "Time cold solves, warm solves and ticks on this machine.") { json };
        var file = new ProblemFlags(command, terminal, ProblemUse.Solve);
        command.SetAction(parsed =>
        {
            var times = CallTimes.Measure(file.Load(parsed), terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (times is null)
            {
                return Report.Finish(parsed, CallTimes.Failure);
            }

            Report.Print(parsed, json, times.ToJson, times.ToString);
            return Application.Done;
        });
        return command;
    }
}
