using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// What a tick leaves out where a separable model is not linear: ∇P, and ∇g, which no solve computes. For the built-in processes
/// most of ∇g is guessed from θ's derivatives and added to the response, unless the paths spread too far for that.
/// The bound covers what the guess misses.
/// Below, ν is an asset's nonlinearity and v the variance that its steered path reaches.
/// </summary>
internal sealed class BendingRule(Arena arena, SeparableFrame frame, int order)
{
    // Fitted to random problems. The stress project's `random` command checks them in its row for ticks.
    // The guess: g changes as θ″ does, the more so the less the path has forgotten its start, and P lends it a slope through θ‴.
    private const double LastingShare = 0.1;
    private const double FadingShare = 1.4;
    private const double OwnHessianShare = 0.2;
    private const double CrossHessianShare = 0.33;

    // The bound: on an asset's own move, on the others' moves through its correlations, and on time.
    private const double CorrectionMargin = 0.45;
    private const double MomentumMargin = 2.3;
    private const double HessianMargin = 2.4;
    private const double RemainderMargin = 8;
    private const double OthersBendMargin = 7;
    private const double OthersDistanceMargin = 0.5;
    private const double AgeingMargin = 1.5;

    // The doubt, which widens the bound wherever the guess is poor.
    private const double DoubtPerExpansionError = 2;
    private const double DoubtPerGain = 2;
    private const double DoubtPerSpread = 18;
    private const double DoubtWithoutGuess = 1.8;
    private const double AgeingPerDoubt = 3;

    /// <summary>A tick follows the expansion and not the optimum, so an expansion error beyond this makes it no worse.</summary>
    private const double MostExpansionError = 4;

    /// <summary>Keeps the coefficients finite. No move that matters is accepted with so much.</summary>
    private const double MostDoubt = 1e12;

    private readonly Coefficients model = new(arena, nodes: 1, frame.Count);
    private readonly TwinRule twins = new(arena, frame);
    private readonly Row variance = arena.Row(frame.Count);

    // The share of P that each asset's bending adds to ∇g beside the diagonal, and the diagonal of P + ∇g.
    private readonly Row crossShare = arena.Row(frame.Count);
    private readonly Row ownSlope = arena.Row(frame.Count);
    private bool guesses;

    /// <summary>Sets the bound's terms in the moves, and the ageing of g.</summary>
    /// <param name="solved">A converged solve.</param>
    /// <param name="feedback">The diagonal of Pρ.</param>
    /// <param name="responseSize">The sum of the magnitudes in each row of P.</param>
    /// <param name="gain">How much feedback magnifies slopes: 1 above γ = 1.</param>
    /// <param name="bound">The bound to set.</param>
    public void Measure(PolicySolver solved, Row feedback, Row responseSize, double gain, TickBound bound)
    {
        Expansion terms = solved.Expander.Expansion;
        Sizes book = MeasureAssets(solved, feedback, bound.Nonlinearity);
        double doubtOfGuess = DoubtPerSpread * book.LargestSpread * book.LargestSpread;
        guesses = frame.IsBuiltIn && doubtOfGuess <= DoubtWithoutGuess;
        double doubt = guesses ? doubtOfGuess : DoubtWithoutGuess;
        doubt += DoubtPerGain * ((gain * gain) - 1);
        doubt += solved.Summary.ExpansionError is > 0 and var poor ? DoubtPerExpansionError * Math.Min(poor, MostExpansionError) : 0;
        doubt = Math.Min(doubt, MostDoubt);
        for (int i = 0; i < frame.Count; i++)
        {
            // g may pass through zero while its slope does not, so P and π also set its size.
            double bend = bound.Nonlinearity[i];
            double reach = bend * variance[i];
            double correction = Math.Abs(terms.Correction[i]);
            double remainder = Math.Abs(terms.Remainder[i]);
            double curvature = Math.Abs(terms.HessianDiagonal(i));
            double bentMomentum = bend * Math.Abs(terms.Momentum[i]);
            double ownSize = correction + book.MeanCorrection + (reach * (curvature + bentMomentum));
            double wholeSize = correction + book.MeanCorrection + (reach * (responseSize[i] + bentMomentum));
            double explainedByOthers = 1 - (1 / frame.PrecisionDiagonal[i]);
            double fromOthers = explainedByOthers * OthersDistanceMargin * book.MeanBentCorrection;

            bound.PerMove[i] = bend * ((CorrectionMargin * correction) + (MomentumMargin * reach * bentMomentum) + (RemainderMargin * remainder));
            bound.PerMoveSquared[i] = HessianMargin * bend * curvature;
            bound.PerBend[i] = (explainedByOthers * OthersBendMargin * book.MeanCorrection) + (RemainderMargin * book.MeanRemainder);
            bound.PerDistance[i] = fromOthers + (doubt * book.LargestNonlinearity * wholeSize);
            bound.PerAge[i] = ((AgeingMargin + (AgeingPerDoubt * doubt)) * ownSize) + (RemainderMargin * (remainder + book.MeanRemainder));
        }

        twins.Widen(solved, model, feedback, responseSize, bound);
    }

    /// <summary>Adds the guess of ∇g to a copy of P, for the solve last measured.</summary>
    public void AddCorrectionSlope<V>(Expansion terms, Response response)
        where V : unmanaged, ILanes<V>
    {
        if (order > 0 && guesses)
        {
            response.Adjust<V>(crossShare, ownSlope, terms);
        }
    }

    // A ratio of θ's derivatives, kept within what the nonlinearity allows where the denominator passes through zero.
    private static double Ratio(double numerator, double denominator, double limit) =>
        denominator == 0 ? 0 : Math.Clamp(numerator / denominator, -limit, limit);

    private Sizes MeasureAssets(PolicySolver solved, Row feedback, Row nonlinearity)
    {
        Row position = solved.Expander.Point.Position;
        Expansion terms = solved.Expander.Expansion;
        double timeLeft = solved.TimeLeft;
        double weight = 1.0 / frame.Count;
        Sizes book = default;
        frame.Evaluate(position.AsMatrix, model, higherDerivatives: true);
        for (int i = 0; i < frame.Count; i++)
        {
            double bend = frame.Nonlinearity(i, position[i]);
            double relaxation = Math.Abs((frame.Investor.K * Math.Abs(model.Sharpe1[0, i])) - (frame.Coupling * feedback[i]));
            double memory = 1 / (1 + (2 * relaxation * timeLeft));
            double growth = Ratio(model.Sharpe3[0, i], model.Sharpe2[0, i], 2 * bend);
            nonlinearity[i] = bend;
            variance[i] = timeLeft * memory;
            double hessianShare = variance[i] * Ratio(model.Sharpe3[0, i], model.Sharpe1[0, i], 4 * bend * bend);
            crossShare[i] = CrossHessianShare * hessianShare;
            ownSlope[i] = terms.HessianDiagonal(i) * (1 + (OwnHessianShare * hessianShare));
            ownSlope[i] += terms.Correction[i] * growth * (LastingShare + (FadingShare * memory));

            book.LargestNonlinearity = Math.Max(book.LargestNonlinearity, bend);
            book.LargestSpread = Math.Max(book.LargestSpread, bend * bend * variance[i]);
            book.MeanCorrection += weight * Math.Abs(terms.Correction[i]);
            book.MeanBentCorrection += weight * bend * Math.Abs(terms.Correction[i]);
            book.MeanRemainder += weight * Math.Abs(terms.Remainder[i]);
        }

        return book;
    }

    /// <summary>Sizes over the whole book. An asset's spread is ν²v, by which each order of the expansion is smaller than the last.</summary>
    private struct Sizes
    {
        public double LargestNonlinearity;
        public double LargestSpread;
        public double MeanCorrection;
        public double MeanBentCorrection;
        public double MeanRemainder;
    }
}
