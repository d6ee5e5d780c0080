using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Decides how far a solve's linearised hedge can be trusted, from the sizes of the terms that it leaves out. In a linear model
/// those come from the passing of time alone; <see cref="BendingRule"/> adds the rest.
/// </summary>
internal sealed class TickRule
{
    // Fitted to random problems. The stress project's `random` command checks them in its row for ticks.
    private const double ResponseAgeingMargin = 5;
    private const double RateAgeingMargin = 2.5;

    /// <summary>Within so tight a tolerance the terms in the squared move no longer cover for a poor guess of ∇g.</summary>
    private const double TightTolerance = 5e-4;
    private const double TightMargin = 2;

    // A factored P is off by about these multiples of what its shapes leave out, and of what its coarsest mesh changed.
    private const double TruncationMargin = 5;
    private const double LastChangeMargin = 0.2;

    // For solves corrected to an accuracy. The stress project's `accuracy` command checks these.

    /// <summary>Where the expansion is nearly good enough, the correction fades in as the prices move, far faster than the model bends.</summary>
    private const double FadingCorrectionMargin = 3;

    /// <summary>A reused correction may already be half the tolerance away from a new one.</summary>
    private const double ReusedCorrectionMargin = 2;

    private readonly ValueFunction value;
    private readonly Row volatility;
    private readonly Row moveScale;
    private readonly Row feedback;
    private readonly double fastestSpeed;

    public TickRule(Arena arena, ValueFunction value, Row volatility)
    {
        Frame frame = value.Frame;
        this.value = value;
        this.volatility = volatility;
        moveScale = arena.Row(frame.Count);
        feedback = arena.Row(frame.Count);
        fastestSpeed = value.Investment.Model.FastestSpeed;
        Bound = new TickBound(arena, frame.Count);
        Bending = frame is SeparableFrame { IsLinear: false } bent ? new(arena, bent, value.Options.Order) : null;
        for (int i = 0; i < frame.Count; i++)
        {
            // A signal may have no noise at all. Any scale will then do, since the bound uses it both ways.
            moveScale[i] = volatility[i] > 0 ? volatility[i] : 1;
            Bound.PerVolatility[i] = 1 / moveScale[i];
        }
    }

    public TickBound Bound { get; }

    /// <summary>Null where the model is linear.</summary>
    public BendingRule? Bending { get; }

    /// <summary>Sets the bound from a converged solve.</summary>
    public void Measure(PolicySolver solved)
    {
        Frame frame = value.Frame;
        Expansion terms = solved.Expander.Expansion;
        Row position = solved.Expander.Point.Position;
        Row responseSize = Bound.PerAgeAndDistance;
        double speed = fastestSpeed;
        double largestFeedback = 0;
        WriteResponseSizes(terms, responseSize);
        for (int i = 0; i < frame.Count; i++)
        {
            feedback[i] = terms.Feedback(frame, i);
            largestFeedback = Math.Max(largestFeedback, Math.Abs(feedback[i]));
            speed = Math.Max(speed, frame.LocalSpeed(i, position[i]));
        }

        double inverseTime = 1 / Math.Max(solved.TimeLeft, 1e-300);
        speed = (speed * Math.Max(1, frame.Investor.K)) + frame.LargestFinancingRate;
        Bound.Margin = MarginForCorrection(solved.Summary) * (value.Options.TickTolerance <= TightTolerance ? TightMargin : 1);
        Bound.Relaxation = (2 * (speed + (Math.Abs(frame.Coupling) * largestFeedback))) + inverseTime;

        // Below γ = 1, feedback magnifies every slope.
        double gain = 1 + (Math.Max(frame.Coupling, 0) * largestFeedback / (speed + inverseTime));
        Bound.PerDistance.Clear();
        Bending?.Measure(solved, feedback, responseSize, gain, Bound);
        AllowForFactoredHessian(terms);
        Bound.HasTwins = TensorPrimitives.SumOfMagnitudes<double>(Bound.PerResponseSquared) != 0;
        WriteAgeing(terms);
    }

    private double MarginForCorrection(in SolveSummary summary)
    {
        bool isCorrected = summary.OptimumMethod is OptimumMethod.Grid or OptimumMethod.Simulation;
        if (isCorrected && !(summary.ExpansionError > value.Options.Accuracy))
        {
            return FadingCorrectionMargin;
        }

        return summary.ReusedCorrection ? ReusedCorrectionMargin : 1;
    }

    private void AllowForFactoredHessian(Expansion terms)
    {
        if (terms.Factored is not { } factored)
        {
            return;
        }

        double share = (TruncationMargin * factored.Truncation) + (LastChangeMargin * factored.LastChange);
        for (int i = 0; i < volatility.Length; i++)
        {
            Bound.PerDistance[i] += share * Math.Abs(factored.Matrix.Own[i]);
        }
    }

    // The most that each entry of the gradient changes over a unit distance.
    private void WriteResponseSizes(Expansion terms, Row sizes)
    {
        if (terms.Factored is { } factored)
        {
            factored.EstimateRowSums(terms.FactoredDiagonal, sizes);
            return;
        }

        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = ResponseSize(terms.Hessian[i]);
        }
    }

    private double ResponseSize(Row slopes)
    {
        if (value.Frame is SeparableFrame)
        {
            return TensorPrimitives.SumOfMagnitudes<double>(slopes);
        }

        Row scaled = Bound.PerAgeAndTime;
        TensorPrimitives.Multiply<double>(slopes, moveScale, scaled);
        return TensorPrimitives.SumOfMagnitudes<double>(scaled);
    }

    private void WriteAgeing(Expansion terms)
    {
        for (int i = 0; i < volatility.Length; i++)
        {
            Bound.PerAgeAndDistance[i] *= ResponseAgeingMargin;
            Bound.PerAgeAndTime[i] = RateAgeingMargin * Math.Abs(terms.GradientRate[i]);
        }

        if (value.Frame is LinearFrame linear)
        {
            ToRisk(linear, Bound.PerAgeAndDistance);
            ToRisk(linear, Bound.PerAgeAndTime);
        }
    }

    // Turns errors of the gradient into errors of the hedge, in risk. Each drift depends on every asset, so all get the largest.
    private void ToRisk(LinearFrame frame, Row errors)
    {
        frame.Hedge.ToHedgeErrors(errors);
        TensorPrimitives.Multiply<double>(errors, volatility, errors);
        errors.Fill(TensorPrimitives.Max<double>(errors));
    }
}
