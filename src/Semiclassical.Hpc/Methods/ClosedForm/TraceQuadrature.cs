using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// ½ ∫ tr(C P) ds for a model with signals. The Riccati map's determinant gives only the integral of tr(M P), so this one is
/// found by Romberg's rule. Its panels double in length away from the horizon, as the map that steps P across them does.
/// </summary>
internal sealed class TraceQuadrature(Arena arena, ClosedFormEngine engine, RiccatiMap map)
{
    /// <summary>The trapezoidal sums that are extrapolated, over every node, every second one, and so on.</summary>
    private const int Sums = 5;

    /// <summary>A panel has 2 to the power of this many steps at first, and more until the tolerance is met.</summary>
    private const int FewestHalvings = Sums - 1;
    private const int MostHalvings = 16;

    /// <summary>The error is this many times the last change in Romberg's table.</summary>
    private const double Margin = 16;

    /// <summary>The share of the integral that is trusted to survive in S1, whose other term may cancel it.</summary>
    private const double SurvivingShare = 0.01;

    private readonly Matrix hessian = arena.Matrix(engine.Size, engine.Size);
    private readonly Matrix propagator = arena.Matrix(engine.Size, engine.Size);
    private readonly Row sums = arena.Row(Sums);

    public double Integral { get; private set; }

    public double Error { get; private set; }

    /// <summary>Builds the map across a span, and the integral with it.</summary>
    public Outcome Build(double duration, CancellationToken cancellation)
    {
        for (int halvings = FewestHalvings; ; halvings++)
        {
            Outcome outcome = Integrate(duration, halvings, cancellation);
            double size = (1 / engine.Frame.Investor.ValueWeight) + (SurvivingShare * Math.Abs(Integral));
            bool isSettled = Error <= engine.Options.Tolerance * size;
            bool isHopeless = outcome.Status != SolveStatus.Converged || !(outcome.Error <= engine.Options.Tolerance);
            if (isSettled || isHopeless || halvings == MostHalvings)
            {
                return outcome;
            }
        }
    }

    private Outcome Integrate(double duration, int halvings, CancellationToken cancellation)
    {
        // The first panel holds at most one relaxation time, and each later one is as long as all before it.
        double relaxations = duration * engine.FastestRate;
        int panels = (int)Math.Clamp(Math.Ceiling(Math.Log2(relaxations)), 0, RiccatiMap.MostDoublings);
        double step = Math.ScaleB(duration, -panels - halvings);
        hessian.Clear();
        Integral = 0;
        Error = 0;

        Outcome outcome = map.Build(step, cancellation);
        AddPanel(step, 1 << halvings, cancellation);
        for (int doubling = 0; doubling < panels + halvings && outcome.Status == SolveStatus.Converged; doubling++)
        {
            if (doubling < panels)
            {
                AddPanel(Math.ScaleB(step, doubling), 1 << halvings, cancellation);
            }

            outcome = map.Extend(cancellation);
        }

        return outcome;
    }

    private double Integrand() => engine.Frame.Covariance.Dot(hessian.Block(0, 0, engine.Frame.Count)) / 2;

    // Past a conjugate point the numbers mean nothing, but the map then reports it.
    private void AddPanel(double step, int steps, CancellationToken cancellation)
    {
        sums.Fill(Integrand() / 2);
        for (int node = 1; node <= steps && !cancellation.IsCancellationRequested; node++)
        {
            bool regular = map.Propagate(hessian, propagator);
            map.Apply(hessian, propagator, hessian);
            double term = (regular ? Integrand() : double.NaN) * (node == steps ? 0.5 : 1);
            for (int sum = 0; sum < Sums && node % (1 << sum) == 0; sum++)
            {
                sums[sum] += term;
            }
        }

        Extrapolate(step);
    }

    private void Extrapolate(double step)
    {
        for (int sum = 0; sum < Sums; sum++)
        {
            sums[sum] *= Math.ScaleB(step, sum);
        }

        double runnerUp = 0;
        for (int column = 1; column < Sums; column++)
        {
            runnerUp = sums[0];
            for (int sum = 0; sum < Sums - column; sum++)
            {
                sums[sum] += (sums[sum] - sums[sum + 1]) / (Math.ScaleB(1, 2 * column) - 1);
            }
        }

        Integral += sums[0];
        Error += Margin * Math.Abs(sums[0] - runnerUp);
    }
}
