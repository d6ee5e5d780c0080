using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>Reads the expansion off the quadratic value.</summary>
internal sealed class ClosedFormEvaluator : Evaluator
{
    private readonly Arena arena = new();
    private readonly ClosedFormEngine engine;
    private readonly RiccatiMap map;
    private readonly Matrix vectors;
    private readonly int n;

    // The map depends on the time left alone, so a solve that only moves the prices reuses it.
    private (double TimeLeft, Outcome Outcome) built;

    public ClosedFormEvaluator(ClosedFormEngine engine)
    {
        (this.engine, n) = (engine, engine.Frame.Count);
        map = new RiccatiMap(arena, engine, n + 2);
        vectors = arena.Matrix(4, n + 2);
    }

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        Outcome outcome = timeLeft == built.TimeLeft ? built.Outcome : map.Build(timeLeft, cancellation);
        built = outcome.Status == SolveStatus.Converged ? (timeLeft, outcome) : default;
        if (outcome.Status != SolveStatus.Converged)
        {
            return outcome;
        }

        if (!(outcome.Error <= engine.Options.Tolerance))
        {
            return outcome with { Status = SolveStatus.NotConverged, Reason = "rounding in the closed form exceeds the tolerance" };
        }

        Matrix value = map.Value;
        double ito = engine.Options.Order > 0 ? 1 : 0;
        Span<double> state = Load(point), gradient = vectors[1], velocity = vectors[2];
        Kernels.RowTimes(vectors[0], value, vectors[1]);
        (result.S0, result.S1, result.S2) = (TensorPrimitives.Dot<double>(state, gradient) / 2, gradient[n + 1] + map.Trace, value[n + 1, n + 1] / 2);
        value.Block(0, 0, n).CopyTo(result.Hessian);
        for (int i = 0; i < n; i++)
        {
            (result.Momentum[i], result.Correction[i]) = (gradient[i], ito * value[n + 1, i]);
            gradient[i] += result.Correction[i];
        }

        state[n + 1] = ito;
        Kernels.RowTimes(vectors[1], engine.Covariance, vectors[2]);
        Kernels.RowTimes(vectors[1], engine.Drift, vectors[3]);
        for (int i = 0; i < n; i++)
        {
            velocity[i] = (engine.Frame.Investor.Coupling * velocity[i]) + TensorPrimitives.Dot<double>(engine.Drift[i], state);
        }

        for (int i = 0; i < n; i++)
        {
            result.GradientRate[i] = -vectors[3, i] - TensorPrimitives.Dot<double>(engine.Potential[i], state) - TensorPrimitives.Dot<double>(value[i], velocity);
        }

        return outcome;
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        Reset();
        var scratch = new Arena();
        Matrix[] hessians = [.. Enumerable.Range(0, elapsed.Length).Select(_ => scratch.Matrix(n + 2, n + 2))];
        Matrix propagator = scratch.Matrix(n + 2, n + 2);
        bool regular = map.Build(elapsed[1], default).Status == SolveStatus.Converged;
        for (int j = elapsed.Length - 1; j > 0; j--)
        {
            regular &= map.Propagate(hessians[j], propagator);
            map.Apply(hessians[j], propagator, hessians[j - 1]);
        }

        Span<double> state = Load(point), next = vectors[1];
        for (int j = 0; j < elapsed.Length; j++)
        {
            if (j > 0)
            {
                map.Propagate(hessians[j], propagator);
                for (int i = 0; i < n; i++)
                {
                    next[i] = TensorPrimitives.Dot<double>(propagator[i], state);
                }

                next[..n].CopyTo(state);
            }

            Kernels.RowTimes(vectors[0], hessians[j], vectors[1]);
            state[..n].CopyTo(positions[j]);
            next[..n].CopyTo(momenta[j]);
        }

        engine.Frame.ToPrices(positions, momenta);
        GC.KeepAlive(scratch);
        return regular;
    }

    public override void Reset() => built = default;

    private Span<double> Load(Point point)
    {
        point.Position.CopyTo(vectors[0]);
        (vectors[0, n], vectors[0, n + 1]) = (1, 0);
        return vectors[0];
    }
}
