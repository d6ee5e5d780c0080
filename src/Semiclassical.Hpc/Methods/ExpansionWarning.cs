using System.Numerics.Tensors;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A cheap estimate of what order 1 leaves out of the holdings. Each order is about ε times the one before, where ε is the
/// variance of the steered path over the squared distance in which the model bends.
/// </summary>
internal static class ExpansionWarning
{
    // Fitted to audits of random books. The stress project's `accuracy` command checks them.
    private const double Margin = 1.3;

    /// <summary>g can pass through zero while the next term does not, so this share of P also sets its size.</summary>
    private const double CurvatureShare = 0.3;

    public static double Estimate(Expander solved, double timeLeft)
    {
        Frame frame = solved.Value.Frame;
        if (solved.Value.Options.Order == 0 || frame is PriceFrame)
        {
            return double.NaN;
        }

        if (solved.Value.Investment.Model is not SeparableModel model)
        {
            return 0;
        }

        Point point = solved.Point;
        Expansion terms = solved.Expansion;
        Investor investor = frame.Investor;
        double largest = 1e-300;
        double error = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            double speed = Math.Max(model.Assets[i].Process.ResponseRate, frame.LocalSpeed(i, point.Position[i]));
            double feedback = TensorPrimitives.Dot<double>(terms.Hessian[i], frame.Covariance[i]);
            double relaxation = (investor.K * speed) - (investor.Coupling * feedback);
            double variance = timeLeft / (1 + (2 * Math.Abs(relaxation) * timeLeft));
            double bend = Math.Max(frame.Nonlinearity(i, point.Position[i]), frame.Nonlinearity(i, 0));
            double firstOrder = Math.Abs(terms.Correction[i]) + (CurvatureShare * Math.Abs(terms.Hessian[i, i]) * bend * variance);
            double holding = point.Myopic[i] + (investor.Kappa * terms.Gradient(i));
            error = Math.Max(error, bend * bend * variance * firstOrder * point.InverseScale[i]);
            largest = Math.Max(largest, Math.Abs(holding) * point.InverseScale[i]);
        }

        return Margin * Math.Abs(investor.Kappa) * error / largest;
    }
}
