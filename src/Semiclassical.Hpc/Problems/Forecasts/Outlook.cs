using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A desk's forecasts and its benchmark, laid out for one model. Immutable.</summary>
internal sealed class Outlook
{
    /// <summary>With fewer assets than this, the returns of one day say too little about a forecast's usual size.</summary>
    private const int FewestForCrossSection = 5;

    private readonly Arena arena = new();

    /// <exception cref="InvalidProblemException">They name an asset that the model does not trade, or lack a size that is needed.</exception>
    public Outlook(IReadOnlyList<Forecast> forecasts, AssetValues? benchmark, MarketModel model)
    {
        Check(forecasts, model);
        Forecasts = Array.AsReadOnly([.. forecasts]);
        BenchmarkWeights = benchmark;
        Returns = arena.Matrix(forecasts.Count, model.Count);
        Sizes = arena.Matrix(forecasts.Count, model.Count);
        Decays = [.. forecasts.Select(forecast => Math.Log(2) / forecast.HalfLife ?? 0)];
        foreach ((int index, Forecast forecast) in forecasts.Index())
        {
            forecast.Returns.For(model, forecast.Field.Then("returns")).CopyTo(Returns[index]);
            forecast.Size?.For(model, forecast.Field.Then("size")).CopyTo(Sizes[index]);
        }

        NotFinite = [.. forecasts.Select(forecast => $"the return of '{forecast.Name}' must be a finite number")];
        HasBenchmark = benchmark is not null;
        HasLastingPart = HasBenchmark || Decays.Contains(0);
        Benchmark = arena.Row(AssetValues.Checked(benchmark ?? 0, "benchmark", Require.Finite).For(model, "benchmark"));
    }

    public IReadOnlyList<Forecast> Forecasts { get; }

    /// <summary>The benchmark as it was given.</summary>
    public AssetValues? BenchmarkWeights { get; }

    /// <summary>A row for each forecast.</summary>
    public Matrix Returns { get; }

    /// <summary>A row for each forecast, of zeros if it states no size.</summary>
    public Matrix Sizes { get; }

    /// <summary>λ: the yearly rate at which each forecast fades.</summary>
    public double[] Decays { get; }

    /// <summary>Why each forecast's returns are refused. They are made beforehand, so that failing allocates nothing.</summary>
    public string[] NotFinite { get; }

    public bool HasForecasts => Forecasts.Count > 0;

    public bool HasBenchmark { get; }

    /// <summary>Whether there is a benchmark, or a forecast that never fades.</summary>
    public bool HasLastingPart { get; }

    /// <summary>The weights from which risk is measured; zero without a benchmark.</summary>
    public Row Benchmark { get; }

    private static void Check(IReadOnlyList<Forecast> forecasts, MarketModel model)
    {
        ArgumentNullException.ThrowIfNull(forecasts);
        var names = new HashSet<string>();
        bool isSmallBook = model.Count - model.Signals.Length < FewestForCrossSection;
        foreach (Forecast forecast in forecasts)
        {
            ArgumentNullException.ThrowIfNull(forecast, nameof(forecasts));
            if (!names.Add(forecast.Name))
            {
                throw Require.Invalid(forecast.Field, $"is given twice");
            }

            if (isSmallBook && forecast is { Size: null, HalfLife: not null })
            {
                throw Require.Invalid(forecast.Field.Then("size"), $"is needed with fewer than {FewestForCrossSection} assets: the forecast's standard deviation over time");
            }
        }
    }
}
