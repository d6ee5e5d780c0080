using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc.Native;

/// <summary>
/// The bytes of stack that calls on one problem ask for; 0 where the shim's own check is enough. Each is the measured use, with room
/// for the collector's signal on top. tests/native/stacks.c checks them.
/// </summary>
/// <param name="Solve">For a solve or a batch.</param>
/// <param name="Tick">For a tick or a trade, through a feed or not.</param>
internal readonly record struct StackNeeds(int Solve, int Tick)
{
    /// <summary>For a call that may meet an exception, which is unwound on top of it.</summary>
    public const int Throwing = 14 << 10;

    /// <summary>For reading formulas, nested as deeply as they may be.</summary>
    public const int Formulas = 100 << 10;

    // Up to here no matrix is wide enough for the managed product to copy its panel to the stack.
    private const int NarrowProblem = 48;

    // Up to here a tick's rows fit in what the shim asks for.
    private const int TinyProblem = 16;

    private const int WideSolveBytes = 46 << 10;
    private const int TickBytes = 10 << 10;
    private const int TickBytesPerAsset = TickRows.Count * sizeof(double);

    /// <summary>For building a solver, or an audit.</summary>
    public int Build => Math.Max(Solve, Throwing);

    public static int ToSolve(MarketModel model, Provider provider)
    {
        bool isNarrow = model is { Count: <= NarrowProblem } and not SeparableModel { Factors: not null };
        return isNarrow && provider is Provider.Auto or Provider.Managed ? 0 : WideSolveBytes;
    }

    public static StackNeeds Of(Solver solver)
    {
        int assets = solver.Model.Count;
        int solve = ToSolve(solver.Model, solver.Provider);

        // A tick on factors or on a general model multiplies matrices, as a solve does. The first borrows its rows.
        if (solver.Policy.Value.Engine.Factors is not null)
        {
            return new(solve, solve);
        }

        int products = solver.Policy.Locators is null && solver.Policy.Value.Frame.Factors is null ? 0 : solve;
        bool isSmall = assets <= TinyProblem && products == 0;
        return new(solve, isSmall ? 0 : Math.Max(TickBytes, products) + (TickBytesPerAsset * Simd.Pad(assets)));
    }

    /// <summary>Enough for either problem.</summary>
    public StackNeeds Or(StackNeeds other) => new(Math.Max(Solve, other.Solve), Math.Max(Tick, other.Tick));
}
