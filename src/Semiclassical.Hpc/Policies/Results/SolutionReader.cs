using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Reads the parts of a solver's last solve, in prices and units. It allocates nothing.</summary>
internal readonly struct SolutionReader(PolicySolver solver)
{
    private const int ValueCount = 4;

    private Point Point => solver.Expander.Point;

    private Expansion Terms => solver.Expander.Expansion;

    private Investment Investment => solver.Policy.Investment;

    private int Order => solver.Policy.Value.Options.Order;

    private int Count => Investment.Model.Count;

    public int Length(SolutionPart part) => part switch
    {
        SolutionPart.HessS0 => Count * Count,
        SolutionPart.Values => ValueCount,
        _ => Count,
    };

    /// <inheritdoc cref="Workspace.Read"/>
    public SolveStatus Read(SolutionPart part, Span<double> values)
    {
        if (part is < SolutionPart.Holdings or > SolutionPart.Values)
        {
            return SolveStatus.InvalidInput;
        }

        if (!Has(part))
        {
            return SolveStatus.NotConverged;
        }

        if (values.Length != Length(part))
        {
            return SolveStatus.InvalidInput;
        }

        Write(part, values);
        return SolveStatus.Converged;
    }

    /// <summary>The gain is a concave quadratic, so what is lost is the variance of the change over that of the unconstrained holdings.</summary>
    public double LostToLimits()
    {
        if (!solver.Policy.Allowed.IsLimited)
        {
            return 0;
        }

        Matrix covariance = solver.Expander.Covariance;
        Row inverseScale = Point.InverseScale;
        double lost = 0;
        double whole = 0;
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
            {
                double inPrices = covariance[i, j] / (inverseScale[i] * inverseScale[j]);
                lost += inPrices * (solver.Holdings[i] - solver.Unconstrained[i]) * (solver.Holdings[j] - solver.Unconstrained[j]);
                whole += inPrices * solver.Unconstrained[i] * solver.Unconstrained[j];
            }
        }

        return lost <= 0 ? 0 : lost < whole ? lost / whole : 1;
    }

    private bool Has(SolutionPart part) => solver.Summary.Status == SolveStatus.Converged && part switch
    {
        SolutionPart.GradS1 => Order > 0,
        SolutionPart.Weights => double.IsFinite(GrossExposure()),
        _ => true,
    };

    private void Write(SolutionPart part, Span<double> values)
    {
        double kappa = Investment.Utility.Kappa;
        switch (part)
        {
            case SolutionPart.Holdings:
                solver.Holdings.CopyTo(values);
                break;
            case SolutionPart.UnconstrainedHoldings:
                solver.Unconstrained.CopyTo(values);
                break;
            case SolutionPart.MyopicHoldings:
                WriteInPrices(Point.Myopic, Investment.UnitsPerGradient(solver.Time, solver.Wealth), values);
                break;
            case SolutionPart.GradS0:
                WriteInPrices(Terms.Momentum, kappa, values);
                break;
            case SolutionPart.GradS1:
                WriteInPrices(Terms.Correction, kappa, values);
                break;
            case SolutionPart.Weights:
                WriteWeights(values);
                break;
            case SolutionPart.HessS0:
                WriteHessian(kappa, values);
                break;
            default:
                WriteValues(kappa, values);
                break;
        }
    }

    // Adding zero turns the −0 of a negative signal into 0.
    private double Weight(int asset) => (solver.Holdings[asset] * Point.Prices[asset] / solver.Wealth) + 0.0;

    private double GrossExposure()
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            sum += Math.Abs(Weight(i));
        }

        return sum;
    }

    private void WriteWeights(Span<double> weights)
    {
        for (int i = 0; i < Count; i++)
        {
            weights[i] = Weight(i);
        }
    }

    private void WriteInPrices(Row gradient, double factor, Span<double> values)
    {
        for (int i = 0; i < Count; i++)
        {
            values[i] = factor * gradient[i] * Point.InverseScale[i];
        }
    }

    // ∇²S0 in the prices is (P − diag(c π)) / σσᵀ.
    private void WriteHessian(double kappa, Span<double> hessian)
    {
        int n = Count;
        Row inverseScale = Point.InverseScale;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = Terms.Hessian[i, j] - (i == j ? Point.Slope[i] * Terms.Momentum[i] : 0);
                hessian[(i * n) + j] = hessian[(j * n) + i] = kappa * entry * inverseScale[i] * inverseScale[j];
            }
        }
    }

    private void WriteValues(double kappa, Span<double> values)
    {
        double reducedValue = Terms.S0 + (Order > 0 ? Terms.S1 : 0) + (Order > 1 ? Terms.S2 : 0);
        double equivalent = Investment.CertaintyEquivalent(solver.Time, solver.Wealth, reducedValue);
        values[0] = kappa * Terms.S0;
        values[1] = Order > 0 ? kappa * Terms.S1 : double.NaN;
        values[2] = Order > 1 ? kappa * Terms.S2 : double.NaN;
        values[3] = double.IsFinite(equivalent) ? equivalent : double.NaN;
    }
}
