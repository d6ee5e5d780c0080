using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// S2 = ∫ (m/2) gᵀC g + ½ tr(C ∇g) ds for any model, where g = ∇S1. The trace comes from central differences of far tighter
/// solves along a root of C, and the integral from nested Clenshaw-Curtis rules along the characteristic.
/// </summary>
internal sealed class SecondCorrection(ValueFunction value)
{
    private const int FewestIntervals = 4;
    private const int MostIntervals = 128;

    // The difference step, as a share of the noise over the time left.
    private const double Bump = 3e-4;

    private readonly Expander tight = new(value.With(new()
    {
        Tolerance = Math.Max(1e-4 * value.Options.Tolerance, 1e-11),
        Method = SolveMethod.Sweep,
    }));

    private readonly int n = value.Frame.Count;

    /// <summary>Adds S2 to a converged order-1 result.</summary>
    public Outcome Add(Outcome outcome, double time, ReadOnlySpan<double> prices, Expansion result, CancellationToken cancellation)
    {
        double timeLeft = value.Investment.Horizon - time, scale = (1 / value.Frame.Investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1), last = double.NaN;
        double[] values = [];
        var arena = new Arena();
        tight.Reset();
        for (int intervals = FewestIntervals; intervals <= MostIntervals; intervals *= 2)
        {
            double[] elapsed = [.. Enumerable.Range(0, intervals + 1).Select(j => timeLeft * (1 - double.CosPi((double)j / intervals)) / 2)], coarse = values;
            Matrix path = arena.Matrix(intervals + 1, n);
            if (!Solve(time, prices, cancellation) || !tight.Evaluator.Trace(elapsed, tight.Point, path, arena.Matrix(intervals + 1, n)))
            {
                break;
            }

            // The integrand is zero at the horizon.
            values = new double[intervals + 1];
            for (int j = 0; j < intervals; j++)
            {
                values[j] = j % 2 == 0 && coarse.Length > 0 ? coarse[j / 2] : Integrand(time + elapsed[j], path[j].ToArray(), cancellation);
            }

            result.S2 = timeLeft * Mean(values);
            double error = Math.Abs(result.S2 - last) / scale;
            if (error <= value.Options.Tolerance)
            {
                GC.KeepAlive(arena);
                return outcome with { Error = Math.Max(outcome.Error, error) };
            }

            if (!double.IsFinite(last = result.S2))
            {
                break;
            }
        }

        return cancellation.IsCancellationRequested ? Outcome.Cancelled : Outcome.Failed("S2 does not meet the tolerance; use order 1");
    }

    // The mean of the polynomial through values at Chebyshev's extreme points.
    private static double Mean(double[] values)
    {
        int intervals = values.Length - 1;
        double Half(int index) => index == 0 || index == intervals ? 0.5 : 1;
        double Coefficient(int k) => 2.0 / intervals * values.Select((entry, j) => Half(j) * entry * double.CosPi((double)j * k / intervals)).Sum();
        return Enumerable.Range(0, (intervals / 2) + 1).Sum(half => Half(2 * half) * Coefficient(2 * half) / (1 - (4 * half * half)));
    }

    private bool Solve(double time, ReadOnlySpan<double> prices, CancellationToken cancellation) => tight.Expand(time, prices, cancellation).Status == SolveStatus.Converged;

    // NaN if a solve fails.
    private double Integrand(double time, double[] prices, CancellationToken cancellation)
    {
        if (!Solve(time, prices, cancellation))
        {
            return double.NaN;
        }

        var arena = new Arena();
        Matrix directions = arena.Matrix(n, n);
        tight.Covariance.CopyTo(directions);
        value.Frame.Algebra.Cholesky(directions);
        directions.ClearBelowDiagonal();
        double sum = 0, step = Bump * Math.Sqrt(value.Investment.Horizon - time);
        for (int i = 0; i < n; i++)
        {
            step = Math.Min(step, Bump / value.Frame.Nonlinearity(i, tight.Point.Position[i]));
            for (int k = 0; k <= i; k++)
            {
                directions[k, i] /= tight.Point.InverseScale[i];
            }
        }

        double Slope(int k) => Enumerable.Range(0, n).Sum(i => directions[k, i] * tight.Expansion.Correction[i] * tight.Point.InverseScale[i]);
        double SlopeAt(int k, double move) => Solve(time, [.. prices.Select((price, i) => price + (move * directions[k, i]))], cancellation) ? Slope(k) : double.NaN;
        sum += value.Frame.Investor.Coupling / 2 * Enumerable.Range(0, n).Sum(k => Math.Pow(Slope(k), 2));
        for (int k = 0; k < n && double.IsFinite(sum); k++)
        {
            sum += (SlopeAt(k, step) - SlopeAt(k, -step)) / (4 * step);
        }

        GC.KeepAlive(arena);
        return sum;
    }
}
