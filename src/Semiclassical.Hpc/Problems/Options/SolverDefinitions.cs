namespace Semiclassical.Hpc.Problems;

/// <summary>The definition of each of the solver's options.</summary>
internal sealed class SolverDefinitions : Definitions<SolverOptions>
{
    public static OptionTable<SolverOptions> Table { get; } = new("Solver", new(),
    [
        Define("solver.order", "--order", Forms.Count,
            "How many corrections of the expansion to compute: 0, 1 or 2.",
            options => options.Order, (options, order) => options with { Order = order })
            with { IsAlwaysWritten = true },

        Define("solver.tolerance", "--tolerance", Forms.Share,
            "The numerical error allowed, relative to the largest holding.",
            options => options.Tolerance, (options, error) => options with { Tolerance = error })
            with { IsAlwaysWritten = true },

        Define("solver.method", "--method", Forms.Choice<SolveMethod>(),
            "auto takes the closed form where there is one, and else the midpoint sweep. sweep and shooting take leapfrog steps. "
                + "closed-form refuses a model that has none.",
            options => options.Method, (options, method) => options with { Method = method })
            with { IsAlwaysWritten = true },

        Define("solver.provider", "--provider", Forms.Choice<Provider>(),
            "The linear algebra: auto, managed, mkl or openblas.",
            options => options.Provider, (options, provider) => options with { Provider = provider })
            with { IsAlwaysWritten = true },

        Define("solver.tickTolerance", "--tick-tolerance", Forms.Share,
            "What an accepted tick may be off by, relative to the largest holding.",
            options => options.TickTolerance, (options, error) => options with { TickTolerance = error }),

        Define("solver.accuracy", "--accuracy", Forms.Share.OrNone(),
            "The distance allowed from the true optimum, such as 0.005.",
            options => options.Accuracy, (options, distance) => options with { Accuracy = distance }),

        Define("solver.threads", "--threads", Forms.Count,
            "The most threads for one solve; a second helps from 64 assets.",
            options => options.Threads, (options, threads) => options with { Threads = threads }),
    ]);
}
