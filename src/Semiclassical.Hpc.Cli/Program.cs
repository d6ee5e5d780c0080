using Semiclassical.Hpc.Cli;

// The first Ctrl-C stops the work cleanly; a second ends the process.
using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
var terminal = new Terminal(!Console.IsErrorRedirected, interrupt.Token) { Input = Console.OpenStandardInput() };
return Application.Run(args, Console.Out, Console.Error, terminal);
