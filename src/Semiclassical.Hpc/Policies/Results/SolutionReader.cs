using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Reads the parts of a solver's last solve, in prices and units. It allocates nothing, but for a factor solve's <see cref="Details"/>.</summary>
internal readonly struct SolutionReader(PolicySolver solver)
{
    private const int ValueCount = 4;

    private Point Point => solver.Expander.Point;

    private Expansion Terms => solver.Expander.Expansion;

    private Investment Investment => solver.Policy.Investment;

    private int Order => solver.Policy.Value.Options.Order;

    private int Count => Investment.Model.Count;

    /// <summary>The terms of S and the certainty equivalent, from those of the reduced value. One that there is not is NaN.</summary>
    public static (double S0, double S1, double S2, double CertaintyEquivalent) Values(
        ValueFunction value, double time, double wealth, double s0, double s1, double s2)
    {
        int order = value.Options.Order;
        double kappa = value.Investment.Utility.Kappa;
        double equivalent = value.Investment.CertaintyEquivalent(time, wealth, s0 + (order > 0 ? s1 : 0) + (order > 1 ? s2 : 0));
        double Term(int term, double reduced) => order >= term ? kappa * reduced : double.NaN;
        return (Term(0, s0), Term(1, s1), Term(2, s2), double.IsFinite(equivalent) ? equivalent : double.NaN);
    }

    /// <summary>Writes ∇²S0 in the prices, (P − diag(c π)) / σσᵀ. False if there is no expansion to take it from.</summary>
    public static bool WriteHessian(Expander? source, Span<double> hessian)
    {
        if (source is null)
        {
            return false;
        }

        Point point = source.Point;
        Expansion terms = source.Expansion;
        double kappa = source.Value.Investment.Utility.Kappa;
        int n = point.Prices.Length;
        for (int i = 0; i < n; i++)
        {
            Row row = terms.Factored?.Column(i) ?? terms.Hessian[i];
            for (int j = 0; j <= i; j++)
            {
                double entry = i == j ? terms.HessianDiagonal(i) - (point.Slope[i] * terms.Momentum[i]) : row[j];
                hessian[(i * n) + j] = hessian[(j * n) + i] = kappa * entry * point.InverseScale[i] * point.InverseScale[j];
            }
        }

        GC.KeepAlive(source);
        return true;
    }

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

        if (part == SolutionPart.HessS0)
        {
            return WriteHessian(solver.Expander.WithHessian(), values) ? SolveStatus.Converged : SolveStatus.NotConverged;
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

        double lost = VarianceOfUnconstrained(less: solver.Holdings);
        double whole = VarianceOfUnconstrained(less: []);
        return lost <= 0 ? 0 : lost < whole ? lost / whole : 1;
    }

    // It uses no scratch, since it takes no lock and another thread may be solving.
    private double VarianceOfUnconstrained(ReadOnlySpan<double> less)
    {
        double variance = 0;
        if (solver.Policy.Value.Frame.Factors is not { } factors)
        {
            for (int i = 0; i < Count; i++)
            {
                variance += Exposure(i, less) * Weighted(solver.Expander.Covariance[i], less);
            }

            return variance;
        }

        for (int i = 0; i < Count; i++)
        {
            variance += factors.Own[i] * Math.Pow(Exposure(i, less), 2);
        }

        for (int factor = 0; factor < factors.Rank; factor++)
        {
            variance += Math.Pow(Weighted(factors.Loadings[factor], less), 2);
        }

        return variance;
    }

    private double Exposure(int asset, ReadOnlySpan<double> less) =>
        (solver.Unconstrained[asset] - (less.IsEmpty ? 0 : less[asset])) / Point.InverseScale[asset];

    private double Weighted(Row weights, ReadOnlySpan<double> less)
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            sum += weights[i] * Exposure(i, less);
        }

        return sum;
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
            default:
                (values[0], values[1], values[2], values[3]) =
                    Values(solver.Policy.Value, solver.Time, solver.Wealth, Terms.S0, solver.Expander.FirstCorrection(), Terms.S2);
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
}
