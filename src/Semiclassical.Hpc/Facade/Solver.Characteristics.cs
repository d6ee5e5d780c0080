using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

// The characteristic itself, for those who check the method.
public sealed partial class Solver
{
    /// <summary>The characteristic from a state to the horizon, at evenly spaced times. Null where the state has no converged solution.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number of intervals is not from 1 to 4,096.</exception>
    /// <exception cref="InvalidProblemException">A factor model is too large to be multiplied out.</exception>
    public Characteristic? Trace(MarketState state, int intervals = 32)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentOutOfRangeException.ThrowIfLessThan(intervals, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(intervals, 4096);
        var solver = new PolicySolver(new Policy(Policy.Value.MultipliedOut("tracing a characteristic")));
        if (solver.Solve(state.Time, state.Prices, state.Wealth, new double[Model.Count]).Status != SolveStatus.Converged)
        {
            return null;
        }

        var arena = new Arena();
        double timeLeft = Investment.TimeLeft(state.Time);
        double[] elapsed = timeLeft == 0 ? [0] : [.. Enumerable.Range(0, intervals + 1).Select(j => timeLeft * ((double)j / intervals))];
        Matrix positions = arena.Matrix(elapsed.Length, Model.Count);
        Matrix momenta = arena.Matrix(elapsed.Length, Model.Count);
        state.Prices.CopyTo(positions[0]);
        bool traced = elapsed.Length == 1 || solver.Expander.Evaluator.Trace(elapsed, solver.Expander.Point, positions, momenta);
        TensorPrimitives.Add<double>(elapsed, state.Time, elapsed);
        Characteristic? characteristic = traced ? new Characteristic(Policy.Value.Frame, elapsed, positions, momenta) : null;
        GC.KeepAlive(arena);
        GC.KeepAlive(solver);
        return characteristic;
    }

    /// <summary>
    /// The flow maps Φ and Ψ: where the characteristic that ends at given prices stands at an earlier time. The backward flow
    /// is unstable, so it is null where the path leaves the domain or the tolerance cannot be met.
    /// </summary>
    /// <exception cref="InvalidProblemException">The time or a price is unusable.</exception>
    public PhasePoint? Flow(double time, ReadOnlySpan<double> terminalPrices)
    {
        if (Investment.Fault(time, terminalPrices) is { } fault)
        {
            throw fault.ToException(Model);
        }

        var arena = new Arena();
        Matrix prices = arena.Matrix(2, Model.Count), momenta = arena.Matrix(2, Model.Count);
        terminalPrices.CopyTo(prices[1]);
        GeneralEngine engine = Policy.Value.Engine as GeneralEngine ?? new(Model, Policy.Value.MultipliedOut("the flow").Frame, Options);
        bool found = engine.Flow(Investment.TimeLeft(time), prices, momenta);
        momenta.Scale(Utility.Kappa);
        PhasePoint? point = found ? new(prices[0].ToArray(), momenta[0].ToArray()) : null;
        GC.KeepAlive(arena);
        return point;
    }

    /// <summary>
    /// The inverse of Φ: the prices at which the characteristic from a state ends. Null where the state has no converged solution.
    /// </summary>
    public IReadOnlyList<double>? InverseFlow(MarketState state) =>
        Trace(state, 8) is { } path ? [.. Enumerable.Range(0, Model.Count).Select(i => path.Price(path.Times.Count - 1, i))] : null;
}
