using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>Reads the expansion off the quadratic value ½ zᵀQ z.</summary>
internal sealed class ClosedFormEvaluator : Evaluator
{
    private readonly Arena arena = new();
    private readonly ClosedFormEngine engine;
    private readonly RiccatiMap map;
    private readonly TraceQuadrature? quadrature;
    private readonly Row state;
    private readonly Row gradient;
    private readonly Row velocity;
    private readonly Row driftPull;
    private readonly int n;

    // The map depends on the time left alone, so a solve that only moves the prices reuses it.
    private (double TimeLeft, Outcome Outcome) built;

    public ClosedFormEvaluator(ClosedFormEngine engine)
    {
        this.engine = engine;
        n = engine.Frame.Count;
        map = new RiccatiMap(arena, engine);
        quadrature = engine.Frame.HasSignals ? new TraceQuadrature(arena, engine, map) : null;
        state = arena.Row(engine.Size);
        gradient = arena.Row(engine.Size);
        velocity = arena.Row(engine.Size);
        driftPull = arena.Row(engine.Size);
    }

    /// <summary>ε: Itô's term counts from order 1.</summary>
    private double Ito => engine.Options.Order > 0 ? 1 : 0;

    public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
    {
        Outcome outcome = Build(timeLeft, cancellation);
        if (outcome.Status != SolveStatus.Converged)
        {
            return outcome;
        }

        if (!(outcome.Error <= engine.Options.Tolerance))
        {
            return outcome with { Status = SolveStatus.NotConverged, Reason = "rounding in the closed form exceeds the tolerance" };
        }

        WriteTerms(point, result);
        WriteGradientRate(result);
        if (quadrature is null)
        {
            return outcome;
        }

        double size = (1 / engine.Frame.Investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1);
        double error = Math.Max(outcome.Error, quadrature.Error / size);
        return error <= engine.Options.Tolerance
            ? outcome with { Error = error }
            : Outcome.Failed("the integral in S1 does not meet the tolerance, as happens close to a conjugate point");
    }

    public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta)
    {
        Reset();
        var scratch = new Arena();
        Matrix[] hessians = [.. Enumerable.Range(0, elapsed.Length).Select(_ => scratch.Matrix(engine.Size, engine.Size))];
        Matrix propagator = scratch.Matrix(engine.Size, engine.Size);
        bool regular = map.Build(elapsed[1], default).Status == SolveStatus.Converged;
        for (int j = elapsed.Length - 1; j > 0; j--)
        {
            regular &= map.Propagate(hessians[j], propagator);
            map.Apply(hessians[j], propagator, hessians[j - 1]);
        }

        Load(point);
        Row next = scratch.Row(engine.Size);
        for (int j = 0; j < elapsed.Length; j++)
        {
            if (j > 0)
            {
                map.Propagate(hessians[j], propagator);
                Kernels.TimesColumn(propagator, state, next);
                next.Slice(0, n).CopyTo(state);
            }

            Kernels.RowTimes(state, hessians[j], gradient);
            state.Slice(0, n).CopyTo(positions[j]);
            gradient.Slice(0, n).CopyTo(momenta[j]);
        }

        engine.Frame.ToPrices(positions, momenta);
        GC.KeepAlive(scratch);
        return regular;
    }

    public override void ToHedge(Row gradient) => engine.Frame.ToHedge(gradient);

    public override void Reset() => built = default;

    public override void ForgetPrices()
    {
    }

    private Outcome Build(double timeLeft, CancellationToken cancellation)
    {
        if (timeLeft == built.TimeLeft)
        {
            return built.Outcome;
        }

        Outcome outcome = quadrature?.Build(timeLeft, cancellation) ?? map.Build(timeLeft, cancellation);
        built = outcome.Status == SolveStatus.Converged ? (timeLeft, outcome) : default;
        return outcome;
    }

    private void Load(Point point)
    {
        point.Position.CopyTo(state);
        state[engine.ConstantEntry] = 1;
        state[engine.ItoEntry] = 0;
    }

    // Leaves π + g in the gradient.
    private void WriteTerms(Point point, Expansion result)
    {
        Matrix value = map.Value;
        int itoEntry = engine.ItoEntry;
        double ito = Ito;
        Load(point);
        Kernels.RowTimes(state, value, gradient);
        result.S0 = TensorPrimitives.Dot<double>(state, gradient) / 2;
        result.S1 = gradient[itoEntry] + (quadrature?.Integral ?? map.Trace);
        result.S2 = value[itoEntry, itoEntry] / 2;
        value.Block(0, 0, n).CopyTo(result.Hessian);
        for (int i = 0; i < n; i++)
        {
            result.Momentum[i] = gradient[i];
            result.Correction[i] = ito * value[itoEntry, i];
            gradient[i] += result.Correction[i];
        }
    }

    // −(H_z + Q H_p), where H_p = m M p + B z and H_z = Bᵀp + U z.
    private void WriteGradientRate(Expansion result)
    {
        state[engine.ItoEntry] = Ito;
        Kernels.RowTimes(gradient, engine.Mass, velocity);
        Kernels.RowTimes(gradient, engine.Drift, driftPull);
        for (int i = 0; i < n; i++)
        {
            velocity[i] = (engine.Frame.Coupling * velocity[i]) + TensorPrimitives.Dot<double>(engine.Drift[i], state);
        }

        for (int i = 0; i < n; i++)
        {
            double force = driftPull[i] + TensorPrimitives.Dot<double>(engine.Potential[i], state);
            result.GradientRate[i] = -force - TensorPrimitives.Dot<double>(map.Value[i], velocity);
        }
    }
}
