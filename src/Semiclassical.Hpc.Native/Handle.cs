using System.Runtime.InteropServices;
using Semiclassical.Hpc.Facade;

namespace Semiclassical.Hpc.Native;

/// <summary>What an sc_solver pointer stands for.</summary>
internal sealed class Handle
{
    private ModelMemory memory = new();
    private volatile bool isDestroyed;

    public Handle(Problem problem)
    {
        using (memory.Record())
        {
            Policy = new(problem.CreateSolver());
        }

        Names = [.. problem.Model.AssetNames.Select(name => new PinnedText(name))];
        Count = Names.Length;
        Warnings = [.. problem.Warnings.Select(warning => new PinnedText(warning))];
        Needs = StackNeeds.Of(Policy.Solver);
    }

    public LivePolicy Policy { get; }

    public PinnedText[] Names { get; }

    public int Count { get; }

    /// <summary>Those of the problem that it was made from.</summary>
    public PinnedText[] Warnings { get; }

    public RunningCalls Calls { get; } = new();

    /// <summary>Held by the calls that run one at a time, across steps that the policy's own guard would not join.</summary>
    public WriterGuard Guard { get; } = new();

    public StackNeeds Needs { get; private set; }

    /// <summary>A feed may still hold the handle, whose model's memory is then gone.</summary>
    public bool IsDestroyed => isDestroyed;

    public static Handle? From(nint pointer) => pointer == 0 ? null : GCHandle<Handle>.FromIntPtr(pointer).Target;

    public nint ToPointer() => GCHandle<Handle>.ToIntPtr(new(this));

    /// <summary>The caller holds the guard. After an exception either model may be in use, so both are left to the collector.</summary>
    public Code Swap(ModelMemory next, Func<Solver> build, MarketState state, Span<double> holdings, RunningCall call)
    {
        SolveSummary summary;
        using (next.Record())
        {
            Solver refitted = build();
            Needs = Needs.Or(StackNeeds.Of(refitted));
            summary = Policy.Swap(refitted, state.Time, state.Prices, state.Wealth, holdings, call.Token);
        }

        Needs = StackNeeds.Of(Policy.Solver);
        Code code = call.Report(summary);
        ModelMemory unused = code == Code.Ok ? Interlocked.Exchange(ref memory, next) : next;
        unused.Retire();
        return code;
    }

    /// <summary>The caller holds the guard. Scratch that the model takes until the result is disposed is freed with it at a swap.</summary>
    public ModelMemory.Recording RecordScratch() => memory.RecordMore();

    public static void Destroy(nint pointer)
    {
        using var root = GCHandle<Handle>.FromIntPtr(pointer);
        Handle handle = root.Target;
        handle.Calls.SetTimeout(0);
        handle.isDestroyed = true;
        handle.memory.Retire();
    }
}
