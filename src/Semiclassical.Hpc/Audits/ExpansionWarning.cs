using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

/// <summary>
/// A cheap estimate of what order 1 leaves out of the holdings. Each order is about ε times the one before, where ε is the
/// variance of the steered path over the squared distance in which the model bends. The two constants are fitted to audits.
/// </summary>
internal static unsafe class ExpansionWarning
{
    private const double Margin = 1.3;

    // g can pass through zero while the next term does not, so P also sets its size.
    private const double CurvatureShare = 0.3;

    public static double Estimate(Solver solver, double timeLeft, Point point, Expansion terms)
    {
        if (solver.Options.Order == 0 || solver.Frame is PriceFrame)
        {
            return double.NaN;
        }

        if (solver.Model is not SeparableModel model)
        {
            return 0;
        }

        Frame frame = solver.Frame;
        double kappa = frame.Investor.Kappa, largest = 1e-300, error = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            double speed = Math.Max(model.Assets[i].Process.ResponseRate, frame.LocalSpeed(i, point.Position[i]));
            double relaxation = (frame.Investor.K * speed) - (frame.Investor.Coupling * TensorPrimitives.Dot<double>(terms.Hessian.Row(i), frame.Covariance.Row(i)));
            double variance = timeLeft / (1 + (2 * Math.Abs(relaxation) * timeLeft)), bend = Math.Max(frame.Nonlinearity(i, point.Position[i]), frame.Nonlinearity(i, 0));
            double size = Math.Abs(terms.Correction[i]) + (CurvatureShare * Math.Abs(terms.Hessian[i, i]) * bend * variance);
            error = Math.Max(error, bend * bend * variance * size * point.InverseScale[i]);
            largest = Math.Max(largest, Math.Abs(point.Myopic[i] + (kappa * (terms.Momentum[i] + terms.Correction[i]))) * point.InverseScale[i]);
        }

        return Margin * Math.Abs(kappa) * error / largest;
    }
}
