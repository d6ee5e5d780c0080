using System.Runtime.InteropServices;
using Semiclassical.Hpc.Facade;

namespace Semiclassical.Hpc.Native;

/// <summary>What an sc_solver pointer stands for.</summary>
internal sealed unsafe class Handle
{
    private ModelMemory memory = new();

    public Handle(Problem problem)
    {
        using (memory.Record())
        {
            Policy = new(problem.CreateSolver());
        }

        Names = [.. problem.Model.AssetNames.Select(name => new PinnedText(name))];
    }

    public LivePolicy Policy { get; }

    public PinnedText[] Names { get; }

    public RunningCalls Calls { get; } = new();

    /// <summary>Held by the calls that run one at a time. Some of them take several steps, which the policy's own guard would not join.</summary>
    public WriterGuard Guard { get; } = new();

    public bool SolveFitsStack => Stack.SuitsSolve(Names.Length, Policy.Solver.Provider);

    public static Handle? From(nint pointer) => pointer == 0 ? null : GCHandle<Handle>.FromIntPtr(pointer).Target;

    /// <summary>The handle, if the arrays of a call suit it.</summary>
    public static Handle? From(nint pointer, double* prices, nuint count, double* holdings) =>
        From(pointer) is { } handle && prices != null && holdings != null && count == (nuint)handle.Names.Length ? handle : null;

    public nint ToPointer() => GCHandle<Handle>.ToIntPtr(new(this));

    /// <summary>The caller holds the guard. After an exception either model may be in use, so both are left to the collector.</summary>
    public Code Swap(Problem problem, RunningCall call)
    {
        var next = new ModelMemory();
        MarketState state = problem.State;
        SolveSummary summary;
        using (next.Record())
        {
            summary = Policy.Swap(problem.CreateSolver(), state.Time, state.Prices, state.Wealth, new double[problem.Model.Count], call.Token);
        }

        Code code = call.Report(summary);
        ModelMemory unused = code == Code.Ok ? Interlocked.Exchange(ref memory, next) : next;
        unused.Retire();
        return code;
    }

    public static void Destroy(nint pointer)
    {
        using var root = GCHandle<Handle>.FromIntPtr(pointer);
        Handle handle = root.Target;
        handle.Calls.SetTimeout(0);

        // Whatever still holds the policy then finds no solution, rather than freed memory.
        handle.Policy.Reset();
        handle.memory.Retire();
    }
}
