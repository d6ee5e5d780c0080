using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that replace a handle's model while ticks go on. No exception may cross the boundary.</summary>
internal static unsafe class SwapExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_swap")]
    public static Code Swap(nint solver, byte* json)
    {
        try
        {
            if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(json, "problem_json"))
            {
                return Code.Argument;
            }

            using var exclusive = new ExclusiveCall(handle);
            if (!exclusive.IsGranted)
            {
                return Errors.Busy();
            }

            using RunningCall call = handle.Calls.Begin();
            var next = new ModelMemory();
            return Parse(json, next) is { } problem ? SwapIn(problem, next, handle, call) : Code.Host;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_swap_separable")]
    public static Code SwapSeparable(
        nint solver, SeparableParameters* parameters, double time, double* prices, nuint count, double wealth, double* holdings) =>
        Swap(solver, parameters, time, prices, count, wealth, holdings);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_swap_linear")]
    public static Code SwapLinear(
        nint solver, LinearParameters* parameters, double time, double* prices, nuint count, double wealth, double* holdings) =>
        Swap(solver, parameters, time, prices, count, wealth, holdings);

    private static Code Swap<T>(nint solver, T* parameters, double time, double* prices, nuint count, double wealth, double* holdings)
        where T : unmanaged, IParameters
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle)
                || !Argument.IsGiven(parameters)
                || !(*(nuint*)parameters == (nuint)T.FirstSize || Argument.IsSized(parameters, T.TypeName)))
            {
                return Code.Argument;
            }

            using var exclusive = new ExclusiveCall(handle);
            if (!exclusive.IsGranted)
            {
                return Errors.Busy();
            }

            if (!Stack.Has(handle.Needs.Build))
            {
                return Code.Host;
            }

            using RunningCall call = handle.Calls.Begin();
            MarketModel old = handle.Policy.Solver.Model;
            T given = default;
            NativeMemory.Copy(parameters, &given, Math.Min(*(nuint*)parameters, (nuint)sizeof(T)));
            MarketModel model = given.ApplyTo(old).WithYields(old.Yields);
            var state = new MarketState(time, new(prices, handle.Count), wealth);
            return SwapIn(model, state, new(holdings, handle.Count), handle, call);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    // Checking a problem takes arenas, which would otherwise wait for a collection.
    private static Problem? Parse(byte* json, ModelMemory memory)
    {
        using (memory.Record())
        {
            return ProblemText.Parse(json);
        }
    }

    // These two stand apart so that a call with a wrong argument allocates no closure.
    private static Code SwapIn(Problem problem, ModelMemory next, Handle handle, RunningCall call) =>
        handle.Swap(next, () => problem.CreateSolver(), problem.State, new double[problem.Model.Count], call);

    private static Code SwapIn(MarketModel model, MarketState state, Span<double> holdings, Handle handle, RunningCall call)
    {
        Solver old = handle.Policy.Solver;
        return handle.Swap(new(), () => old.WithModel(model), state, holdings, call);
    }
}
