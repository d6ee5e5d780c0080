namespace Semiclassical.Hpc;

/// <summary>One thread's scratch for a <see cref="Hpc.Solver"/>. Each solve starts from the last, and after warm-up allocates nothing.</summary>
public sealed unsafe class Workspace
{
    private readonly Arena arena = new();
    private readonly SecondCorrection? second;
    private readonly Projection? projection;

    internal Workspace(Solver solver)
    {
        int n = solver.Model.Count;
        Solver = solver;
        Evaluator = solver.Engine.CreateEvaluator();
        Expansion = new Expansion(arena, n);
        Point = new Point(arena.Matrix(Point.Vectors, n).Data, solver.Frame.Stride);
        (Prices, Holdings) = (new double[n], new double[n]);
        (projection, Unconstrained) = solver.Allowed is { } allowed ? (new Projection(allowed), new double[n]) : (null, Holdings);
        second = solver.Options.Order == 2 && solver.Engine is not ExactEngine ? new(solver) : null;
    }

    internal Solver Solver { get; }

    internal Evaluator Evaluator { get; }

    internal Expansion Expansion { get; }

    internal Point Point { get; }

    /// <summary>The covariance of ξ at the last point.</summary>
    internal Matrix Covariance => Evaluator.LocalCovariance ?? Solver.Frame.Covariance;

    internal double Time { get; private set; }

    internal double Wealth { get; private set; }

    internal double[] Prices { get; }

    internal double[] Holdings { get; }

    internal double[] Unconstrained { get; }

    internal SolveSummary Summary { get; private set; }

    /// <summary>Solves into the caller's span, one entry an asset. It is written only if the solve converges.</summary>
    public SolveSummary Solve(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default) =>
        Deliver(Solver.Fault(time, prices, wealth, holdings.Length) ?? Hold(Expand(time, prices, cancellation), time, prices, wealth), holdings);

    /// <summary>Forgets all that came from earlier prices and times, so that the next solve is cold.</summary>
    public void Reset()
    {
        Evaluator.Reset();
        projection?.Reset();
        Summary = default;
    }

    /// <summary>A copy of the full result of the last solve.</summary>
    public Solution GetSolution() => new(this);

    /// <summary>Like <see cref="Reset"/>, but keeps what depends on the time alone and cannot change a result.</summary>
    internal void ForgetPrices()
    {
        if (Evaluator is not ExactEvaluator)
        {
            Evaluator.Reset();
        }

        projection?.Reset();
    }

    /// <summary>Finishes a cold solve whose point and expansion were filled elsewhere.</summary>
    internal SolveSummary Accept(Outcome outcome, double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        projection?.Reset();
        return Deliver(Hold(outcome, time, prices, wealth), holdings);
    }

    /// <summary>The holdings without the hedge, within any limits.</summary>
    internal SolveSummary SolveMyopic(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings) =>
        Deliver(Solver.Fault(time, prices, wealth, holdings.Length) ?? Hold(Expand(Solver.Horizon, prices, default), time, prices, wealth), holdings);

    /// <summary>Fills the point and the expansion, which do not depend on wealth, from prices inside the model's domain.</summary>
    internal Outcome Expand(double time, ReadOnlySpan<double> prices, CancellationToken cancellation)
    {
        Solver.Frame.Locate(prices, Point);
        if (Evaluator.Complete(Point) is { } fault)
        {
            return fault;
        }

        if (time >= Solver.Horizon)
        {
            Expansion.All.Clear();
            return new(SolveStatus.Converged);
        }

        Outcome outcome = Evaluator.Evaluate(Solver.Horizon - time, Point, Expansion, cancellation);
        return second is not null && outcome.Status == SolveStatus.Converged ? second.Add(outcome, time, prices, Expansion, cancellation) : outcome;
    }

    private SolveSummary Deliver(Outcome outcome, Span<double> holdings)
    {
        if (outcome.Status != SolveStatus.Converged)
        {
            return Summary = new SolveSummary(outcome, Solver, double.NaN);
        }

        Holdings.CopyTo(holdings);
        return Summary = new SolveSummary(outcome, Solver, ExpansionWarning.Estimate(Solver, Solver.Horizon - Time, Point, Expansion));
    }

    private Outcome Hold(Outcome outcome, double time, ReadOnlySpan<double> prices, double wealth)
    {
        (Time, Wealth) = (time, wealth);
        prices.CopyTo(Prices);
        if (outcome.Status != SolveStatus.Converged)
        {
            return outcome;
        }

        double units = Solver.UnitsPerGradient(time, wealth), kappa = Solver.Utility.Kappa;
        bool finite = double.IsFinite(kappa * (Expansion.S0 + Expansion.S1 + Expansion.S2));
        for (int i = 0; i < Holdings.Length; i++)
        {
            double gradient = Point.Myopic[i] + (kappa * (Expansion.Momentum[i] + Expansion.Correction[i]));
            Holdings[i] = units * gradient * Point.InverseScale[i];
            finite &= double.IsFinite(Holdings[i] * prices[i]) && double.IsFinite(Expansion.Hessian[i, i] * Point.InverseScale[i] * Point.InverseScale[i]);
        }

        return !finite ? Outcome.Failed("the result overflows") : Limit(wealth) ? outcome : Outcome.Failed("no holdings within the limits were found");
    }

    private bool Limit(double wealth)
    {
        if (projection is null)
        {
            return true;
        }

        if (Evaluator.LocalCovariance is not null)
        {
            projection.Reset();
        }

        Holdings.CopyTo(Unconstrained, 0);
        return projection.Apply(Holdings, Point, wealth, Covariance);
    }
}
