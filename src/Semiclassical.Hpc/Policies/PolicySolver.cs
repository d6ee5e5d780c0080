using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>One thread's solver of a policy: it expands the value, turns the gradient into holdings and applies the limits.</summary>
internal sealed class PolicySolver
{
    private readonly Arena arena = new();
    private readonly Projector? projector;
    private readonly Row exposures;

    public PolicySolver(Policy policy)
    {
        int n = policy.Investment.Model.Count;
        Policy = policy;
        Expander = new Expander(policy.Value);
        Holdings = new double[n];
        Unconstrained = new double[n];
        exposures = arena.Row(n);
        projector = policy.Allowed.IsLimited ? Projector.For(policy) : null;
    }

    public Policy Policy { get; }

    public Expander Expander { get; }

    /// <summary>The last solve. The members below it hold its state and result only if it converged.</summary>
    public SolveSummary Summary { get; private set; }

    public double Time { get; private set; }

    public double TimeLeft => Policy.Investment.TimeLeft(Time);

    public double Wealth { get; private set; }

    public double[] Holdings { get; }

    public double[] Unconstrained { get; }

    public Valuation State => Valuation.At(Expander, Time, Wealth);

    /// <summary>Solves, starting from the last solution. The holdings are written only if it converges.</summary>
    public SolveSummary Solve(
        double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        Outcome outcome = Policy.Fault(time, prices, wealth, holdings.Length) ?? Expander.Expand(time, prices, cancellation);
        return Finish(outcome, time, wealth, holdings);
    }

    /// <summary>The holdings without the hedge, within any limits.</summary>
    public SolveSummary SolveMyopic(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        Outcome outcome = Policy.Fault(time, prices, wealth, holdings.Length) ?? Expander.Locate(prices);
        return Finish(outcome, time, wealth, holdings);
    }

    /// <summary>Finishes a solve whose point and expansion are filled.</summary>
    public SolveSummary Finish(Outcome outcome, double time, double wealth, Span<double> holdings)
    {
        Time = time;
        Wealth = wealth;
        if (outcome.Status == SolveStatus.Converged && !WriteUnconstrained())
        {
            outcome = Outcome.Failed("the result overflows");
        }

        if (outcome.Status == SolveStatus.Converged && ApplyLimits() is not ProgramStatus.Solved and var failure)
        {
            outcome = Policy.Explain(failure);
        }

        if (outcome.Status != SolveStatus.Converged)
        {
            return Summary = new SolveSummary(outcome, Policy.Value);
        }

        Holdings.CopyTo(holdings);
        return Summary = new SolveSummary(outcome, Policy.Value, ExpansionWarning.Estimate(Expander, TimeLeft));
    }

    /// <summary>Forgets all that came from earlier prices and times, so that the next solve is cold.</summary>
    public void Reset()
    {
        Expander.Reset();
        ForgetHoldings();
        Summary = default;
    }

    /// <inheritdoc cref="Expander.ForgetPrices"/>
    public void ForgetPrices()
    {
        Expander.ForgetPrices();
        ForgetHoldings();
    }

    /// <summary>Makes the next projection onto the limits start from cold.</summary>
    public void ForgetHoldings() => projector?.Reset();

    /// <summary>The myopic part plus a share of the hedge, at the last solve and before any limits.</summary>
    public void WriteExposures(double hedgeShare, Row destination)
    {
        Row myopic = Expander.Point.Myopic;
        Row hedge = Expander.Hedge();
        double weight = hedgeShare * Policy.Investment.Utility.Kappa;
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = myopic[i] + (weight * hedge[i]);
        }
    }

    /// <summary>Runs another projector on the last solve, so that it starts from there.</summary>
    public void Warm(Projector other)
    {
        WriteExposures(hedgeShare: 1, exposures);
        other.Project(State, exposures);
    }

    private bool WriteUnconstrained()
    {
        Point point = Expander.Point;
        Expansion terms = Expander.Expansion;
        double units = Policy.Investment.UnitsPerGradient(Time, Wealth);
        bool finite = double.IsFinite(Policy.Investment.Utility.Kappa * (terms.S0 + terms.S1 + terms.S2));
        WriteExposures(hedgeShare: 1, exposures);
        for (int i = 0; i < Unconstrained.Length; i++)
        {
            double inverseScale = point.InverseScale[i];
            Holdings[i] = Unconstrained[i] = units * exposures[i] * inverseScale;
            finite &= double.IsFinite(Unconstrained[i] * point.Prices[i]);
            finite &= double.IsFinite(terms.HessianDiagonal(i) * inverseScale * inverseScale);
        }

        return finite;
    }

    private ProgramStatus ApplyLimits()
    {
        if (projector is null)
        {
            return ProgramStatus.Solved;
        }

        Valuation state = State;
        ProgramStatus status = projector.Project(state, exposures);
        for (int i = 0; i < Holdings.Length; i++)
        {
            Holdings[i] = state.Holding(i, exposures[i]);
        }

        return status;
    }
}
