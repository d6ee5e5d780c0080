using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// S2 = ∫ ½ gᵀH_pp g + ½ tr(C ∇g) ds for any model, where g = ∇S1. The trace comes from central differences of far tighter
/// solves along a root of C, and the integral from nested Clenshaw-Curtis rules along the characteristic.
/// </summary>
internal sealed class SecondCorrection(ValueFunction value)
{
    private const int FewestIntervals = 4;
    private const int MostIntervals = 128;

    /// <summary>The difference step, as a share of the noise over the time left.</summary>
    private const double Bump = 3e-4;

    /// <summary>The tolerance of the solves that are differenced, as a share of the user's, and the least that they can meet.</summary>
    private const double TightShare = 1e-4;
    private const double TightestTolerance = 1e-11;

    private readonly Expander tight = new(value.With(new()
    {
        Tolerance = Math.Max(TightShare * value.Options.Tolerance, TightestTolerance),
        Method = SolveMethod.Sweep,
    }));

    private readonly int n = value.Frame.Count;

    /// <summary>Adds S2 to a converged order-1 result.</summary>
    public Outcome Add(Outcome outcome, double timeLeft, ReadOnlySpan<double> prices, Expansion result, CancellationToken cancellation)
    {
        double scale = (1 / value.Frame.Investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1);
        double last = double.NaN;
        double[] samples = [];
        tight.Reset();
        for (int intervals = FewestIntervals; intervals <= MostIntervals; intervals *= 2)
        {
            if (Sample(timeLeft, prices, intervals, samples, cancellation) is not { } finer)
            {
                break;
            }

            samples = finer;
            result.S2 = timeLeft * Mean(samples);
            double error = Math.Abs(result.S2 - last) / scale;
            if (error <= value.Options.Tolerance)
            {
                return outcome with { Error = Math.Max(outcome.Error, error) };
            }

            last = result.S2;
        }

        return cancellation.IsCancellationRequested ? Outcome.Cancelled : Outcome.Failed("S2 does not meet the tolerance; use order 1");
    }

    // The mean of the polynomial through values at Chebyshev's extreme points.
    private static double Mean(double[] samples)
    {
        int intervals = samples.Length - 1;
        double EndWeight(int index) => index == 0 || index == intervals ? 0.5 : 1;

        double mean = 0;
        for (int degree = 0; degree <= intervals; degree += 2)
        {
            double coefficient = 0;
            for (int j = 0; j <= intervals; j++)
            {
                coefficient += 2.0 / intervals * EndWeight(j) * samples[j] * double.CosPi((double)j * degree / intervals);
            }

            mean += EndWeight(degree) * coefficient / (1 - (degree * degree));
        }

        return mean;
    }

    // The integrand at Chebyshev's points along the characteristic, half of which the coarser rule has. Null if a solve fails.
    private double[]? Sample(double timeLeft, ReadOnlySpan<double> prices, int intervals, double[] coarse, CancellationToken cancellation)
    {
        double[] elapsed = [.. Enumerable.Range(0, intervals + 1).Select(j => timeLeft * (1 - double.CosPi((double)j / intervals)) / 2)];
        var arena = new Arena();
        Matrix path = arena.Matrix(intervals + 1, n);
        Matrix momenta = arena.Matrix(intervals + 1, n);
        bool found = Solve(timeLeft, prices, cancellation) && tight.Evaluator.Trace(elapsed, tight.Point, path, momenta);

        // The integrand is zero at the horizon.
        double[] samples = new double[intervals + 1];
        for (int j = 0; j < intervals && found; j++)
        {
            bool isKnown = j % 2 == 0 && coarse.Length > 0;
            samples[j] = isKnown ? coarse[j / 2] : Integrand(timeLeft - elapsed[j], path[j].ToArray(), cancellation);
            found = double.IsFinite(samples[j]);
        }

        GC.KeepAlive(arena);
        return found ? samples : null;
    }

    private bool Solve(double timeLeft, ReadOnlySpan<double> prices, CancellationToken cancellation) =>
        tight.ExpandOver(timeLeft, prices, cancellation).Status == SolveStatus.Converged;

    // NaN if a solve fails.
    private double Integrand(double timeLeft, double[] prices, CancellationToken cancellation)
    {
        if (!Solve(timeLeft, prices, cancellation))
        {
            return double.NaN;
        }

        var arena = new Arena();
        Matrix directions = NoiseDirections(arena);
        double sum = Steering(arena);
        double step = Bump * Math.Sqrt(timeLeft);
        for (int i = 0; i < n; i++)
        {
            step = Math.Min(step, Bump / value.Frame.Nonlinearity(i, tight.Point.Position[i]));
        }

        for (int k = 0; k < n && double.IsFinite(sum); k++)
        {
            double ahead = SlopeAlong(directions[k], step, timeLeft, prices, cancellation);
            double behind = SlopeAlong(directions[k], -step, timeLeft, prices, cancellation);
            sum += (ahead - behind) / (4 * step);
        }

        GC.KeepAlive(arena);
        return sum;
    }

    // The rows of a root of the prices' covariance, at the last solve.
    private Matrix NoiseDirections(Arena arena)
    {
        Matrix directions = arena.Matrix(n, n);
        tight.Covariance.CopyTo(directions);
        value.Frame.Factorise(directions, tight.Covariance);
        directions.ClearBelowDiagonal();
        for (int k = 0; k < n; k++)
        {
            TensorPrimitives.Divide<double>(directions[k], tight.Point.InverseScale, directions[k]);
        }

        return directions;
    }

    // ½ gᵀH_pp g = (κ/2) (gᵀC g + κ hᵀC h) at the last solve, where h hedges g. With no signals h = g, and this is (m/2) gᵀC g.
    private double Steering(Arena arena)
    {
        Row hedge = arena.Row(tight.Expansion.Correction);
        tight.Evaluator.ToHedge(hedge);
        double kappa = value.Frame.Investor.Kappa;
        return kappa / 2 * (tight.Variance(tight.Expansion.Correction) + (kappa * tight.Variance(hedge)));
    }

    // The derivative of S1 along a direction, at prices moved along it. NaN if the solve fails.
    private double SlopeAlong(Row direction, double move, double timeLeft, double[] prices, CancellationToken cancellation)
    {
        double[] moved = new double[n];
        TensorPrimitives.MultiplyAdd<double>(direction, move, prices, moved);
        if (!Solve(timeLeft, moved, cancellation))
        {
            return double.NaN;
        }

        double slope = 0;
        for (int i = 0; i < n; i++)
        {
            slope += direction[i] * tight.Expansion.Correction[i] * tight.Point.InverseScale[i];
        }

        return slope;
    }
}
