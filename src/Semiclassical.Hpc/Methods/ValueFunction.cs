using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>An investment with the method that finds its value, and all that the method precomputes. Immutable, and shared by threads.</summary>
internal sealed class ValueFunction
{
    public ValueFunction(Investment investment, SolverOptions options)
    {
        Investment = investment;
        Options = options;
        Frame = Frame.For(investment.Model, investment.Investor, ProviderChoice.For(options.Provider, investment.Model.Count));
        Engine = SelectEngine();
    }

    public Investment Investment { get; }

    public SolverOptions Options { get; }

    public Frame Frame { get; }

    public Engine Engine { get; }

    /// <summary>The same value by other options, on the provider already in use.</summary>
    public ValueFunction With(SolverOptions options) => new(Investment, options with { Provider = Frame.Algebra.Provider });

    private Engine SelectEngine()
    {
        SolveMethod method = Options.Method;
        if (Frame.IsLinear && method is (SolveMethod.Auto or SolveMethod.ClosedForm))
        {
            var closedForm = new ClosedFormEngine(Investment.Model, Frame, Options);
            return Frame is SeparableFrame book && SweepFirstEngine.Suits(book, Options)
                ? new SweepFirstEngine(closedForm, book, Options)
                : closedForm;
        }

        if (method == SolveMethod.ClosedForm)
        {
            throw Require.Invalid($"solver.method: this model has no closed form; use auto or sweep");
        }

        return Frame is SeparableFrame separable && method != SolveMethod.Shooting
            ? new SweepEngine(new DenseForm(separable), Options)
            : new GeneralEngine(Investment.Model, Frame, Options);
    }
}
