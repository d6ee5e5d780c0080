using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>What one unit of a signal adds to an asset's yearly drift.</summary>
/// <param name="Probability">That the slope is not 0; null under least squares.</param>
internal sealed record Slope(int Asset, int Signal, Estimate Estimate, double? Probability);

/// <summary>The signals' own laws, and their forecasts of the traded assets.</summary>
internal sealed class SignalFit
{
    private readonly List<Slope> slopes = [];

    /// <param name="moves">Each asset's centred change over each step, less what the relations explain.</param>
    /// <param name="relations">Each relation's centred value at each step's start.</param>
    public SignalFit(PricePanel panel, Plain moves, double[][] relations, FitOptions options, CancellationToken cancellation)
    {
        Processes = [.. panel.Signals.Select(signal => new SignalProcess(signal, panel.Sampling, options.IsPooled))];
        int[] varying = [.. Enumerable.Range(0, Processes.Count).Where(signal => !Processes[signal].IsConstant)];
        int[] live = [.. Enumerable.Range(0, panel.Count).Where(asset => !panel.Assets[asset].IsDead)];
        if (varying.Length > 0 && live.Length > 0)
        {
            FitSlopes(moves, live, varying, relations, panel.Sampling.Years, options, cancellation);
        }

        Response = Plain.Build.Dense(panel.Count, Processes.Count);
        slopes.ForEach(slope => Response[slope.Asset, slope.Signal] = slope.Estimate.Value * panel.Sampling.Years);
        Forecasts = Plain.Build.DenseOfColumnArrays(Processes.Select(process => process.Centred)).TransposeAndMultiply(Response);
    }

    public IReadOnlyList<SignalProcess> Processes { get; }

    /// <summary>Of every asset that still trades, on every signal that varies.</summary>
    public IReadOnlyList<Slope> Slopes => slopes;

    /// <summary>The slopes over one step: a row for each asset, and a column for each signal.</summary>
    public Plain Response { get; }

    /// <summary>The change that the signals forecast, beyond its mean: a row for each step, and a column for each asset.</summary>
    public Plain Forecasts { get; }

    public void Warn(FitOptions options, List<string> warnings)
    {
        string[] constant = [.. Processes.Where(process => process.IsConstant).Select(process => process.Name)];
        if (constant.Length > 0)
        {
            warnings.Add($"{Wording.List(constant)}: the signal is constant on these dates, so it forecasts nothing");
        }

        bool IsDoubtful(SignalProcess process, int signal) => !process.IsConstant && !slopes.Any(slope => slope.Signal == signal && IsClear(slope));
        string[] doubtful = [.. Processes.Where(IsDoubtful).Select(process => process.Name)];
        if (doubtful.Length > 0)
        {
            string outcome = options.IsPooled ? "so their slopes are shrunk toward 0" : "yet least squares trades them at full size";
            warnings.Add($"the forecasts of {Wording.List(doubtful)} cannot be told from chance, {outcome}");
        }
    }

    private static bool IsClear(Slope slope) => slope.Probability is { } probability
        ? probability >= Estimate.Convincing
        : Math.Abs(slope.Estimate.Value) > ConfidenceInterval.StandardErrors * slope.Estimate.StandardError;

    private void FitSlopes(
        Plain moves, int[] assets, int[] signals, double[][] relations, double stepYears, FitOptions options, CancellationToken cancellation)
    {
        double[][] columns = Array.ConvertAll(assets, asset => moves.Column(asset).ToArray());
        Plain standardised = Plain.Build.DenseOfColumnArrays(columns.Select(column => Sequences.Standardise(column))) * Math.Sqrt(moves.RowCount);
        var evidence = new SlopeEvidence(standardised, [.. signals.Select(signal => Processes[signal])], relations, stepYears, options.IsPooled);
        PooledSlopes? pooled = options.IsPooled
            ? new(evidence, CreateMatrix.DenseOfArray(NoiseCorrelation.Of(columns, options.Shrinkage).Matrix), cancellation)
            : null;

        Vector<double> volatilities = moves.ColumnNorms(2) / Math.Sqrt(evidence.Years);
        foreach ((int row, int asset) in assets.Index())
        {
            foreach ((int column, int signal) in signals.Index())
            {
                double unit = volatilities[asset] / Processes[signal].Deviation;
                double measured = unit * evidence.Slopes[row, column];
                double error = unit * evidence.Errors[row, column];
                SlopeBelief? belief = pooled?.Of(row, column);
                Estimate estimate = belief is { Mean: var mean }
                    ? Estimate.Within("slope", unit * mean, ConfidenceInterval.Around(measured, error))
                    : new("slope", measured, error);
                slopes.Add(new(asset, signal, estimate, belief?.Probability));
            }
        }
    }
}
