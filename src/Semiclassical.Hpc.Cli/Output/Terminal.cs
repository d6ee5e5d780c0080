using Spectre.Console;

namespace Semiclassical.Hpc.Cli;

/// <summary>What long work needs of the person running it: a place to show progress, their Ctrl-C and their input.</summary>
internal readonly record struct Terminal(bool IsInteractive, CancellationToken Interrupt)
{
    /// <summary>Standard input; empty if null.</summary>
    public Stream? Input { get; init; }

    /// <summary>Runs work that reports the share of itself done, under a bar on standard error.</summary>
    public T Track<T>(string label, Func<Action<double>, T> work) => !IsInteractive
        ? work(_ => { })
        : AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }).Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(label, maxValue: 1);
            return work(share => task.Value = share);
        });
}
