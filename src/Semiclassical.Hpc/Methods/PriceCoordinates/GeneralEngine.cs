using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The implicit leapfrog in price coordinates, which serves any model, by the sweep or by shooting.</summary>
internal sealed class GeneralEngine(MarketModel model, Frame frame, SolverOptions options) : Engine
{
    public override SolveMethod Method => options.Method == SolveMethod.Shooting ? SolveMethod.Shooting : SolveMethod.Sweep;

    public Frame Frame => frame;

    public SolverOptions Options => options;

    public HamiltonianFormula Formula { get; } = new(model, frame);

    public override Evaluator CreateEvaluator(Expansion shape) => Simd.Bits switch
    {
        512 => new GeneralEvaluator<Lanes512>(this, shape),
        256 => new GeneralEvaluator<Lanes256>(this, shape),
        _ => new GeneralEvaluator<Lanes128>(this, shape),
    };

    /// <summary>
    /// Writes the prices and reduced momenta of the characteristic that ends at given prices: row 0 at its start, row 1 at its end.
    /// </summary>
    public bool Flow(double timeLeft, Matrix prices, Matrix momenta)
    {
        var arena = new Arena();
        var hamiltonian = new Hamiltonian<Lanes128>(arena, frame, Formula);
        var leapfrog = new BackwardLeapfrog<Lanes128>(arena, frame, hamiltonian);
        Row terminal = arena.Row(frame.Count);
        PhasePath? path = null;

        (Matrix, Matrix)? Shoot(double[] steps)
        {
            path = PhasePath.WithSteps(frame, steps);
            if (path is null)
            {
                return null;
            }

            terminal.CopyTo(path.Positions[path.Steps]);
            return leapfrog.Run(path) ? (path.Positions, path.Momenta) : null;
        }

        bool found = hamiltonian.Market.Rescale(prices[1], terminal)
            && Subdivision<Lanes128>.Trace([0, timeLeft], options.Tolerance, prices, momenta, Shoot);
        hamiltonian.Market.ToPrices(prices, momenta);
        GC.KeepAlive(path);
        GC.KeepAlive(arena);
        return found;
    }
}
