using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>One thread's expansion of a value function about one point after another. It knows nothing of wealth, limits or costs.</summary>
internal sealed class Expander
{
    private readonly Arena arena = new();
    private readonly SecondCorrection? secondOrder;
    private readonly Corrector? corrector;
    private readonly Row hedge;
    private readonly Row risk;
    private Details? details;

    // The last expansion's time left, and its S1 once that has been read.
    private double lastTimeLeft;
    private double? firstCorrection;

    public Expander(ValueFunction value)
        : this(value, value.Engine, FactoredHessian.ForTicks)
    {
    }

    /// <summary>An expander by a variant of the value's engine, which keeps a factored Hessian to a given resolution.</summary>
    public Expander(ValueFunction value, Engine engine, FactoredHessian.Resolution resolution)
    {
        Value = value;
        Expansion = new Expansion(arena, value.Frame.Count, engine.Factors is { } factors ? new(factors, resolution) : null);
        Evaluator = engine.CreateEvaluator(Expansion);
        Point = new Point(arena.Matrix(Point.Vectors, value.Frame.Count));
        hedge = arena.Row(value.Frame.Count);
        risk = arena.Row(value.Frame.Count);
        secondOrder = value.Options.Order == 2 && engine.Method != SolveMethod.ClosedForm ? new(value) : null;
        corrector = value.Options.Accuracy is { } accuracy ? new(this, accuracy) : null;
    }

    public ValueFunction Value { get; }

    public Evaluator Evaluator { get; }

    public Expansion Expansion { get; }

    public Point Point { get; }

    /// <summary>The covariance of ξ at the last point.</summary>
    public Matrix Covariance => Evaluator.LocalCovariance ?? Value.Frame.Covariance;

    /// <summary><see cref="FirstCorrection"/> if it takes no more work, and otherwise null. Reading it changes nothing.</summary>
    public double? KnownFirstCorrection =>
        lastTimeLeft <= 0 || Value.Options.Order == 0 ? 0
        : Expansion.Factored is not null || Evaluator.ValueWaits ? firstCorrection
        : firstCorrection ?? Expansion.S1;

    /// <summary>Fills the point and the expansion, from prices inside the model's domain. With an accuracy, that includes the remainder.</summary>
    public Outcome Expand(double time, ReadOnlySpan<double> prices, CancellationToken cancellation) =>
        ExpandOver(Value.Investment.TimeLeft(time), prices, cancellation);

    /// <summary>Fills the point alone. The expansion is zero, as at the horizon.</summary>
    public Outcome Locate(ReadOnlySpan<double> prices) => ExpandOver(timeLeft: 0, prices, default);

    /// <summary>Expands with a given time left, which runs down along a path even where the horizon rolls.</summary>
    public Outcome ExpandOver(double timeLeft, ReadOnlySpan<double> prices, CancellationToken cancellation)
    {
        if (corrector is null)
        {
            return FillTerms(timeLeft, prices, cancellation);
        }

        Expansion.Remainder.Clear();
        Outcome outcome = FillTerms(timeLeft, prices, cancellation);
        return outcome.Status == SolveStatus.Converged ? corrector.Correct(outcome, timeLeft, prices, cancellation) : outcome;
    }

    /// <summary>The hedging part of the holdings in ξ at the last point, divided by κ. It lasts until the next call.</summary>
    public Row Hedge()
    {
        for (int i = 0; i < hedge.Length; i++)
        {
            hedge[i] = Expansion.Gradient(i);
        }

        Evaluator.ToHedge(hedge);
        return hedge;
    }

    /// <summary>S1 at the last point, whose expansion converged. It may take more work, and is NaN if that does not meet the tolerance.</summary>
    public double FirstCorrection() => firstCorrection ??= KnownFirstCorrection ?? FindFirstCorrection();

    /// <summary>An expander whose P at the last point meets the tolerance in every entry: this one, unless P is factored. Null if none does.</summary>
    public Expander? WithHessian() => Expansion.Factored is null ? this : (details ??= new(Value)).WithHessian(lastTimeLeft, Point.Prices);

    /// <summary>The variance rate of exposures to ξ at the last point.</summary>
    public double Variance(Row exposures)
    {
        if (Evaluator.LocalCovariance is { } local)
        {
            Kernels.RowTimes(exposures, local, risk);
        }
        else
        {
            Value.Frame.Correlate(exposures, risk);
        }

        return TensorPrimitives.Dot<double>(exposures, risk);
    }

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    public void Reset()
    {
        Evaluator.Reset();
        details?.Reset();
        corrector?.Reset();
    }

    /// <summary>Like <see cref="Reset"/>, but keeps what depends on the time alone and cannot change a result.</summary>
    public void ForgetPrices()
    {
        corrector?.Reset();
        Evaluator.ForgetPrices();
    }

    private double FindFirstCorrection()
    {
        if (Expansion.Factored is not null)
        {
            return (details ??= new(Value)).FirstCorrection(lastTimeLeft, Point.Prices);
        }

        return Evaluator.RefineValue(Expansion) ? Expansion.S1 : double.NaN;
    }

    private Outcome FillTerms(double timeLeft, ReadOnlySpan<double> prices, CancellationToken cancellation)
    {
        (lastTimeLeft, firstCorrection) = (timeLeft, null);
        Value.Frame.Locate(prices, Point);
        if (Evaluator.Complete(Point) is { } fault)
        {
            return fault;
        }

        if (timeLeft <= 0)
        {
            Expansion.Clear();
            return new(SolveStatus.Converged);
        }

        Outcome outcome = Evaluator.Evaluate(timeLeft, Point, Expansion, cancellation);
        return secondOrder is not null && outcome.Status == SolveStatus.Converged
            ? secondOrder.Add(outcome, timeLeft, prices, Expansion, cancellation)
            : outcome;
    }
}
