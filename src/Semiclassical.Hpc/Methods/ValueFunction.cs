using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>An investment with the method that finds its value, and all that the method precomputes. Immutable, and shared by threads.</summary>
internal sealed class ValueFunction
{
    /// <summary>The passes are chosen before any state is known. A horizon past this is taken for a date, with about this much time left.</summary>
    private const double LongestUsualTimeLeft = 5;

    public ValueFunction(Investment investment, SolverOptions options)
        : this(investment, options, multipliesOut: false)
    {
    }

    private ValueFunction(Investment investment, SolverOptions options, bool multipliesOut)
    {
        Investment = investment;
        Options = options;
        if (!multipliesOut && OnFactors() is var (frame, engine))
        {
            (Frame, Engine) = (frame, engine);
            return;
        }

        Frame = Frame.For(investment.Model, investment.Investor, ProviderChoice.For(options.Provider, investment.Model.Count));
        Engine = SelectEngine();
    }

    public Investment Investment { get; }

    public SolverOptions Options { get; }

    public Frame Frame { get; }

    public Engine Engine { get; }

    /// <summary>The same value by other options, on the provider already in use, and with full matrices if this has them.</summary>
    public ValueFunction With(SolverOptions options) =>
        new(Investment, options with { Provider = Frame.Algebra.Provider }, multipliesOut: Engine.Factors is null);

    /// <summary>The same value with full matrices, for a purpose that needs them.</summary>
    /// <exception cref="InvalidProblemException">They would be too large.</exception>
    public ValueFunction MultipliedOut(string purpose)
    {
        if (Engine.Factors is null)
        {
            return this;
        }

        RequireRoomToMultiplyOut(purpose);
        return new(Investment, Options, multipliesOut: true);
    }

    private void RequireRoomToMultiplyOut(string purpose)
    {
        int count = Investment.Model.Count;
        if (count > Capacity.DenseAssets)
        {
            throw Require.Invalid($"{purpose} multiplies model.factors out, which is for up to {Capacity.DenseAssets} assets, not {count}");
        }
    }

    // Null unless the model has factors, the options can do with them, and that is faster.
    private (Frame Frame, Engine Engine)? OnFactors()
    {
        if (Investment.Model is not SeparableModel { Factors: not null } model)
        {
            return null;
        }

        // The factor passes' products are thin, and go to the managed kernels. A provider that will not load is an error all the same.
        ProviderChoice.For(Options.Provider, assets: 1);
        var frame = SeparableFrame.Create(model, Investment.Investor, LinearAlgebra.Managed);
        FactorForm factors = frame.Factors!;
        if (frame.IsSteady && Options.Method is SolveMethod.Auto or SolveMethod.ClosedForm)
        {
            return (frame, new SteadyEngine(factors));
        }

        string? needsFullMatrices = Options switch
        {
            { Method: SolveMethod.Shooting } => "solver.method: shooting",
            { Method: SolveMethod.ClosedForm } => "solver.method: closed-form",
            { Order: 2 } => "solver.order: order 2",
            { Accuracy: not null } => "solver.accuracy",
            _ => null,
        };
        if (needsFullMatrices is not null)
        {
            RequireRoomToMultiplyOut(needsFullMatrices);
            return null;
        }

        var form = new FactoredForm(frame, factors);
        if (!form.KeepsDigits)
        {
            string asset = model.AssetNames[TensorPrimitives.IndexOfMin<double>(factors.Own)];
            RequireRoomToMultiplyOut($"model.factors.specificVariance of '{asset}' is so small that the solver");
            return null;
        }

        double timeLeft = Math.Min(Investment.Horizon, LongestUsualTimeLeft);
        Mesh usual = Midpoint.Meshes(timeLeft, form.FastestRate, Options.Tolerance, frame.Investor.K, frame.Count);
        return model.Count > Capacity.DenseAssets || form.IsBetter(usual) ? (frame, new SweepEngine(form, Options)) : null;
    }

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
