using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Widens a tick's bound for a <i>twin</i>: an asset most of whose variance the others explain. Its row of P then has large entries
/// that nearly cancel, and the steering turns a small move of a spread into a large one of the whole path, which meets the bends.
/// Such a move shows in the response, so that sets the bound. It is counted as the own move that would respond as much.
/// </summary>
internal sealed class TwinRule(Arena arena, SeparableFrame frame)
{
    // Fitted to correlated books. The stress project's `random` command checks them in its rows for those.
    // An asset is no twin at all while this share of its variance is its own.
    private const double OrdinaryOwnShare = 0.5;

    // The size of what bends: P's row, and g, which may be large where P is not. Feedback magnifies both.
    private const double CorrectionWeight = 8;
    private const double FeedbackWeight = 5;
    private const double FeedbackPerInstability = 200;

    // How much further the path moves than the spread did.
    private const double SteeringWeight = 0.25;

    // What the guess of ∇g misses, and ∇P.
    private const double CorrectionSlopeMargin = 0.7;
    private const double HessianSlopeMargin = 0.85;

    private readonly bool hasTwins = TensorPrimitives.Max<double>(frame.PrecisionDiagonal) > 1 / OrdinaryOwnShare;
    private readonly Row pushes = arena.Row(frame.Count);
    private readonly Matrix room = arena.Matrix(3, frame.Count);

    /// <summary>Adds to the bound's terms in the move, and sets those in the response.</summary>
    /// <param name="solved">A converged solve.</param>
    /// <param name="model">The model at its prices.</param>
    /// <param name="feedback">The diagonal of Pρ.</param>
    /// <param name="responseSize">The sum of the magnitudes in each row of P.</param>
    /// <param name="bound">The bound, with its nonlinearities set.</param>
    public void Widen(PolicySolver solved, Coefficients model, Row feedback, Row responseSize, TickBound bound)
    {
        if (!hasTwins)
        {
            return;
        }

        double coupling = Math.Abs(frame.Coupling);
        WritePushes(model.Sharpe2[0], solved.Expander.Point.Myopic);
        bound.PerResponse.Clear();
        bound.PerResponseSquared.Clear();
        for (int i = 0; i < frame.Count; i++)
        {
            double ownShare = 1 / frame.PrecisionDiagonal[i];
            double likeness = 1 - (ownShare / OrdinaryOwnShare);
            double bend = bound.Nonlinearity[i];
            if (likeness <= 0 || bend == 0 || responseSize[i] == 0)
            {
                continue;
            }

            // The twins' common path relaxes as one asset alone would, however fast their spread closes.
            double variance = Memory(Math.Sqrt(frame.Investor.K) * model.Sharpe1[0, i], solved.TimeLeft);
            double correction = Math.Abs(solved.Expander.Expansion.Correction[i]);
            double size = (bend * responseSize[i]) + (CorrectionWeight * correction / variance);
            double feedbackWeight = FeedbackWeight + (FeedbackPerInstability * Instability(solved, model, i));
            double magnification = 1 + (feedbackWeight * coupling * Math.Abs(feedback[i]) * variance);
            double curvature = likeness * magnification * size;
            double slope = CorrectionSlopeMargin * bend * variance * curvature;
            double movePerResponse = (1 + (SteeringWeight * Math.Sqrt(coupling * responseSize[i] * variance))) / responseSize[i];

            bound.PerMove[i] += slope;
            bound.PerResponse[i] = slope * movePerResponse;
            bound.PerResponseSquared[i] = HessianSlopeMargin * curvature * movePerResponse * movePerResponse;
        }
    }

    // The time over which a path that relaxes at a rate remembers its noise, which is also the variance that it reaches.
    private static double Memory(double rate, double timeLeft) => timeLeft / (1 + (2 * Math.Abs(rate) * timeLeft));

    // How hard the bends push the twins' common path away from where it is, against the drift that holds it. The term of H″ that
    // does so is θ″ ρ⁻¹θ. From about 1 there may be a second characteristic nearby, and the solution changes ever faster.
    private double Instability(PolicySolver solved, Coefficients model, int asset)
    {
        double memory = Memory(frame.Investor.K * model.Sharpe1[0, asset], solved.TimeLeft);
        return Math.Max(frame.Coupling * pushes[asset], 0) * memory * memory;
    }

    // (ρ ∘ ρ) times θ″ ρ⁻¹θ.
    private void WritePushes(Row sharpeCurvature, Row myopic)
    {
        Row own = room[0];
        TensorPrimitives.Multiply<double>(sharpeCurvature, myopic, own);
        if (frame.Factors is { } factors)
        {
            factors.MultiplySquared(own, pushes, room.Slice(1, 2));
            return;
        }

        for (int i = 0; i < frame.Count; i++)
        {
            TensorPrimitives.Multiply<double>(frame.Covariance[i], own, room[1]);
            pushes[i] = TensorPrimitives.Dot<double>(frame.Covariance[i], room[1]);
        }
    }
}
