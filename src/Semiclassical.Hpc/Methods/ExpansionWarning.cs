using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A cheap estimate of what order 1 leaves out of the holdings. Each order is about ε times the one before, where ε is the
/// variance of the steered path over the squared distance in which the model bends. NaN where there is no estimate.
/// </summary>
/// <param name="InRisk">The error relative to the largest holding, with holdings measured in units times price volatility.</param>
/// <param name="Bound">A distance that the true error hardly ever exceeds, in risk or in units.</param>
/// <param name="Asset">The asset with the largest error in risk.</param>
internal readonly record struct ExpansionWarning(double InRisk, double Bound, int Asset = 0)
{
    // Fitted to audits of random books. The stress project's `accuracy` command checks them.
    private const double Margin = 1.2;

    /// <summary>g can pass through zero while the next term does not, so π and this share of P also set its size.</summary>
    private const double CurvatureShare = 0.3;

    /// <summary>Below this ε, the chance that a price reaches zero is too small to compute.</summary>
    private const double RemoteEdge = 0.03;

    private const double BoundMargin = 2;

    /// <summary>From about this ε the terms stop shrinking and say little of the error, so the bound grows as its fourth power.</summary>
    private const double Breakdown = 0.25;

    public static ExpansionWarning Estimate(Expander solved, double timeLeft)
    {
        MarketModel market = solved.Value.Investment.Model;
        if (solved.Value.Options.Order == 0 || market is not (SeparableModel or LinearModel))
        {
            return new(double.NaN, double.NaN);
        }

        return market is SeparableModel model ? Estimate(solved, model, timeLeft) : new(0, 0);
    }

    private static ExpansionWarning Estimate(Expander solved, SeparableModel model, double timeLeft)
    {
        Frame frame = solved.Value.Frame;
        Point point = solved.Point;
        Expansion terms = solved.Expansion;
        Investor investor = frame.Investor;
        double largestRisk = 1e-300;
        double largestUnits = 1e-300;
        double riskError = 0;
        double unitsError = 0;
        double largestRatio = 0;
        int worst = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            PriceProcess process = model.Assets[i].Process;
            double speed = Math.Max(process.ResponseRate, frame.LocalSpeed(i, point.Position[i]));
            double feedback = terms.Feedback(frame, i);
            double relaxation = (investor.K * speed) - (investor.Coupling * feedback);
            double variance = timeLeft / (1 + (2 * Math.Abs(relaxation) * timeLeft));
            double bendAtLevel = process is StandardProcess { Reverts: false } ? 0 : frame.Nonlinearity(i, 0);
            double bend = Math.Max(frame.Nonlinearity(i, point.Position[i]), bendAtLevel);
            double ratio = bend * bend * variance;
            double fromCurvature = CurvatureShare * Math.Abs(terms.HessianDiagonal(i)) * bend * variance;
            double error = ratio * (Math.Abs(terms.Correction[i]) + fromCurvature + (ratio * Math.Abs(terms.Momentum[i])));
            error += ratio > RemoteEdge ? FromZero(frame, process, point.Position[i] - frame.Domain(i).Lower, variance) : 0;
            double holding = Math.Abs(point.Myopic[i] + (investor.Kappa * (terms.Momentum[i] + terms.Correction[i])));
            worst = error > riskError ? i : worst;
            largestRatio = double.MaxNative(largestRatio, ratio);
            riskError = Math.Max(riskError, error);
            unitsError = double.MaxNative(unitsError, error * point.InverseScale[i]);
            largestRisk = double.MaxNative(largestRisk, holding);
            largestUnits = double.MaxNative(largestUnits, holding * point.InverseScale[i]);
        }

        double factor = Margin * Math.Abs(investor.Kappa);
        double inRisk = factor * riskError / largestRisk;
        double inUnits = factor * unitsError / largestUnits;
        double strain = largestRatio * largestRatio / (Breakdown * Breakdown);
        return new(inRisk, BoundMargin * (1 + (strain * strain)) * Math.Max(inRisk, inUnits), worst);
    }

    // No order of the expansion sees that a reverting price may reach zero.
    private static double FromZero(Frame frame, PriceProcess process, double room, double variance) =>
        process is StandardProcess { Speed: > 0 } && DomainEdge.CanReachZero(process)
            ? Math.Abs(SingularEdge.SlopeShift(frame.Investor, Math.Exp(-room * room / (2 * variance)), room))
            : 0;
}
