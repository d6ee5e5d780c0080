using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>Decides how far a solve's linearised gradient can be trusted, from the sizes of the terms that it leaves out.</summary>
internal sealed class TickRule(Arena arena, ValueFunction value)
{
    /// <summary>The error promised of an accepted tick, relative to the largest holding.</summary>
    public const double Tolerance = 1e-3;

    // Fitted to random problems. The stress project's `random` command checks them in its row for ticks.
    private const double LargestBend = 0.05;
    private const double LargestAgeing = 0.1;
    private const double HessianMargin = 3;
    private const double CorrectionBendMargin = 2.5;
    private const double CorrectionAgeingMargin = 0.75;
    private const double TimeMargin = 3;

    /// <summary>The share of 1/τ that does not count as relaxation when sizing ∇S1.</summary>
    private const double HorizonShare = 0.6;

    /// <summary>An expansion error above this widens the margin on ∇S1 in proportion.</summary>
    private const double PoorExpansion = 0.05;

    private readonly Row nonlinearity = arena.Row(value.Frame.Count);
    private readonly Row hessianSize = arena.Row(value.Frame.Count);
    private readonly Row correctionSize = arena.Row(value.Frame.Count);
    private readonly double fastestSpeed = (value.Investment.Model.FastestSpeed * Math.Max(1, value.Frame.Investor.K)) + value.Frame.LargestFinancingRate;
    private double relaxation;
    private bool bends;

    /// <summary>Takes the sizes from a converged solve.</summary>
    public void Measure(PolicySolver solved)
    {
        Frame frame = value.Frame;
        Row position = solved.Expander.Point.Position;
        Expansion terms = solved.Expander.Expansion;
        double feedback = 0;
        double meanCorrection = 0;
        double speed = fastestSpeed;
        bends = false;
        for (int i = 0; i < frame.Count; i++)
        {
            nonlinearity[i] = frame.Nonlinearity(i, position[i]);
            hessianSize[i] = TensorPrimitives.SumOfMagnitudes<double>(terms.Hessian[i]);
            feedback = Math.Max(feedback, Math.Abs(TensorPrimitives.Dot<double>(terms.Hessian[i], frame.Covariance[i])));
            meanCorrection += Math.Abs(terms.Correction[i]) / frame.Count;
            speed = Math.Max(speed, frame.LocalSpeed(i, position[i]) * Math.Max(1, frame.Investor.K));
            bends |= nonlinearity[i] > 0;
        }

        double coupling = frame.Investor.Coupling;
        double inverseTime = 1 / Math.Max(value.Investment.Horizon - solved.Time, 1e-300);
        relaxation = (2 * (speed + (Math.Abs(coupling) * feedback))) + inverseTime;

        // Below γ = 1, feedback magnifies the slope of g. So does whatever makes the expansion itself poor.
        double gain = 1 + (Math.Max(coupling, 0) * feedback / (speed + inverseTime));
        double widening = gain * gain * (solved.Summary.ExpansionError is > PoorExpansion and var poor ? poor / PoorExpansion : 1);
        for (int i = 0; i < frame.Count; i++)
        {
            // g may pass through zero while its slope does not, so P and π also set its size.
            double source = Math.Max(hessianSize[i], Math.Abs(terms.Momentum[i]) * nonlinearity[i]) * nonlinearity[i];
            double fromSource = source / (relaxation - (HorizonShare * inverseTime));
            correctionSize[i] = widening * (Math.Abs(terms.Correction[i]) + meanCorrection + fromSource);
        }
    }

    /// <summary>The largest error in π + g, as a gradient in the prices, after a move in ξ and some time. Infinite out of the rule's reach.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Error(Row move, double elapsed, Row gradientRate, Row inverseScale)
    {
        double distance = 0;
        double bend = 0;
        for (int i = 0; i < move.Length; i++)
        {
            distance = double.MaxNative(distance, Math.Abs(move[i]));
            bend = double.MaxNative(bend, Math.Abs(move[i]) * nonlinearity[i]);
        }

        double ageing = Math.Abs(elapsed) * relaxation;
        double perHessian = HessianMargin * (bend + ageing) * distance;
        double perCorrection = (CorrectionBendMargin * bend) + (bends ? CorrectionAgeingMargin * ageing : 0);
        double perRate = TimeMargin * ageing * Math.Abs(elapsed);
        double error = 0;
        for (int i = 0; i < move.Length; i++)
        {
            double own = (perHessian * hessianSize[i]) + (perCorrection * correctionSize[i]) + (perRate * Math.Abs(gradientRate[i]));
            error = double.MaxNative(error, own * inverseScale[i]);
        }

        return bend <= LargestBend && ageing <= LargestAgeing ? error : double.PositiveInfinity;
    }
}
