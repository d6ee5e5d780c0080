namespace Semiclassical.Hpc.Research;

/// <summary>Which model to fit, and how.</summary>
/// <param name="Model">A process, linear or log-linear.</param>
internal sealed record FitOptions(string Model)
{
    /// <summary>Assets whose process is not the model's.</summary>
    public IReadOnlyDictionary<string, ProcessKind> Processes { get; init; } = new Dictionary<string, ProcessKind>();

    /// <summary>The number of cointegrating relations; tested for if null.</summary>
    public int? Rank { get; init; }

    /// <summary>The weight of the identity in the correlation; estimated if null.</summary>
    public double? Shrinkage { get; init; } = 0;

    /// <summary>Inferred from the dates if null.</summary>
    public double? StepsPerYear { get; init; }

    /// <summary>Whether an asset that cannot be fitted is left out with a warning, rather than being an error.</summary>
    public bool MayLeaveOut { get; init; }

    public bool IsLinear => Model is "linear" or "log-linear";

    public ProcessKind ProcessOf(string asset) => Processes.TryGetValue(asset, out ProcessKind kind) ? kind : Spelling.Parse<ProcessKind>(Model, "--model, unless linear or log-linear,");

    /// <summary>Refuses options that no prices could satisfy.</summary>
    public void Check(IReadOnlyList<PriceSeries> series)
    {
        string? fault = Processes.Keys.Except(series.Select(one => one.Name)).FirstOrDefault() is { } stranger ? $"--process names '{stranger}', which is not one of the assets"
            : IsLinear && Processes.Count > 0 ? $"--process does not apply to --model {Model}"
            : !IsLinear && Rank is not null ? "--rank applies only to --model linear or log-linear"
            : Rank < 0 || Rank > series.Count ? $"--rank must be from 0 to the {series.Count} assets"
            : Shrinkage is not (null or (>= 0 and <= 1)) ? "--shrinkage must be auto, or from 0 to 1"
            : StepsPerYear is not (null or (> 0 and < 1e12)) ? "--steps-per-year must be positive"
            : null;
        if (fault is not null)
        {
            throw new InvalidProblemException(fault);
        }

        if (!IsLinear)
        {
            ProcessOf("");
        }
    }
}
