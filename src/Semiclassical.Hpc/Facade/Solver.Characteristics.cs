using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

// The characteristic itself, for those who check the method.
public sealed partial class Solver
{
    /// <summary>The characteristic from a state to the horizon, at evenly spaced times. Null where the state has no converged solution.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number of intervals is not from 1 to 4,096.</exception>
    public unsafe Characteristic? Trace(MarketState state, int intervals = 32)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentOutOfRangeException.ThrowIfLessThan(intervals, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(intervals, 4096);
        Workspace workspace = CreateWorkspace();
        if (workspace.Solve(state.Time, state.Prices, state.Wealth, new double[Model.Count]).Status != SolveStatus.Converged)
        {
            return null;
        }

        var arena = new Arena();
        double[] elapsed = state.Time == Horizon ? [0] : [.. Enumerable.Range(0, intervals + 1).Select(j => (Horizon - state.Time) * ((double)j / intervals))];
        Matrix positions = arena.Matrix(elapsed.Length, Model.Count), momenta = arena.Matrix(elapsed.Length, Model.Count);
        state.Prices.CopyTo(positions.Row(0));
        bool traced = elapsed.Length == 1 || workspace.Evaluator.Trace(elapsed, workspace.Point, positions, momenta);
        TensorPrimitives.Add<double>(elapsed, state.Time, elapsed);
        Characteristic? characteristic = traced ? new Characteristic(Frame, elapsed, positions, momenta) : null;
        GC.KeepAlive(arena);
        GC.KeepAlive(workspace);
        return characteristic;
    }

    /// <summary>
    /// The flow maps Φ and Ψ: where the characteristic that ends at given prices stands at an earlier time. The backward flow
    /// is unstable, so it is null where the path leaves the domain or the tolerance cannot be met.
    /// </summary>
    /// <exception cref="InvalidProblemException">The time or a price is unusable.</exception>
    public PhasePoint? Flow(double time, ReadOnlySpan<double> terminalPrices)
    {
        if (StateCheck.Fault(Model, Utility.Log, Horizon, 0, time, terminalPrices, 1) is { } fault)
        {
            throw new InvalidProblemException(StateCheck.Describe(fault, Model));
        }

        var arena = new Arena();
        Matrix prices = arena.Matrix(2, Model.Count), momenta = arena.Matrix(2, Model.Count);
        terminalPrices.CopyTo(prices.Row(1));
        bool found = (Engine as GeneralEngine ?? new(Model, Frame, Options)).Flow(Horizon - time, prices, momenta);
        momenta.Scale(Utility.Kappa);
        PhasePoint? point = found ? new([.. prices.Row(0)], [.. momenta.Row(0)]) : null;
        GC.KeepAlive(arena);
        return point;
    }

    /// <summary>The inverse of Φ: the prices at which the characteristic from a state ends. Null where the state has no converged solution.</summary>
    public IReadOnlyList<double>? InverseFlow(MarketState state) =>
        Trace(state, 8) is { } path ? [.. Enumerable.Range(0, Model.Count).Select(i => path.Price(path.Times.Count - 1, i))] : null;
}
