using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>The linear or log-linear model whose exact step is the cointegrating regression.</summary>
internal sealed class LinearFit
{
    private readonly PricePanel panel;
    private readonly bool inLogs;
    private readonly Modes modes;

    // For each asset, the steps that it traded over, less the numbers fitted to them.
    private readonly double[] freedom;

    public LinearFit(PricePanel panel, FitOptions options, List<string> warnings, CancellationToken cancellation)
    {
        this.panel = panel;
        inLogs = options.Model == "log-linear";
        var steps = new LinearSteps(panel, inLogs);
        Groups = [.. MembersOfGroups(options).Select(members => GroupFit.Of(members, steps, options, cancellation))];
        Relations = [.. Groups.SelectMany(group => group.Relations)];
        modes = new Modes(Relations, panel.Count, panel.Sampling.Years);

        Plain changes = steps.Changes;
        if (panel.Signals.Count > 0)
        {
            Plain moves = SplitOffMeans(changes - steps.Levels.TransposeAndMultiply(modes.Response), steps).Residuals;
            Signals = new SignalFit(panel, moves, [.. Relations.Select(steps.ValuesOf)], options, cancellation);
            Relations = [.. Relations.Select(relation => relation.Without(Signals.Forecasts, steps.ValuesOf(relation)))];
            modes = new Modes(Relations, panel.Count, panel.Sampling.Years);
            changes -= Signals.Forecasts;
        }

        // What the relations and the signals leave unexplained is a constant and noise.
        Vector<double> meanLevels = steps.Levels.ColumnSums() / steps.Levels.RowCount;
        Plain unexplained = changes - steps.Levels.TransposeAndMultiply(modes.Response);
        (Vector<double> constant, Plain residuals) = SplitOffMeans(unexplained, steps);
        double FreedomOf(int asset) => Math.Max(1, steps.TradedByAll(asset).Length - 1 - RankAround(asset) - panel.Signals.Count);
        freedom = [.. Enumerable.Range(0, panel.Count).Select(FreedomOf)];

        Plain noise = residuals.TransposeAndMultiply(modes.ToNoise);
        Volatilities = [.. noise.ColumnNorms(2).Select((norm, asset) => norm / Math.Sqrt(freedom[asset] * panel.Sampling.Years))];
        Correlation = CorrelationOf([.. noise.ToColumnArrays().Select(ZeroIfDead)], options.Shrinkage);
        ReversionErrors = StandardErrors(residuals);

        Plain reversion = -modes.ToRate * modes.Response;
        Vector<double> pullAtMean = reversion * meanLevels;
        Vector<double> driftsAtMean = (modes.ToRate * constant) - pullAtMean + Convexity();
        Model = CreateModel((options.IsPooled ? Shrink(driftsAtMean) : driftsAtMean) + pullAtMean, reversion);
        SignalSlopes = Signals is null ? Plain.Build.Dense(panel.Count, 0) : modes.ToRate * Signals.Response;
        Warn(options, warnings);
        Signals?.Warn(options, warnings);
    }

    /// <summary>Of the traded assets alone, with each signal at its mean.</summary>
    public LinearModel Model { get; }

    /// <summary>Null if there are none.</summary>
    public SignalFit? Signals { get; }

    /// <summary>What a unit of each signal adds to each drift, allowing for what the relations undo within a step.</summary>
    public Plain SignalSlopes { get; }

    public IReadOnlyList<GroupFit> Groups { get; }

    /// <summary>Those of every group. Their number is the rank.</summary>
    public IReadOnlyList<Relation> Relations { get; }

    /// <summary>In units of price, or as shares of it for the log-linear model.</summary>
    public double[] Volatilities { get; }

    /// <summary>Of the traded assets, and then the signals.</summary>
    public NoiseCorrelation Correlation { get; }

    /// <summary>The standard errors of K, taking the relations as known.</summary>
    public Plain ReversionErrors { get; }

    /// <summary>Of the reverting modes, in years.</summary>
    public double[] HalfLives => modes.HalfLives;

    public double VolatilityError(int asset) => Volatilities[asset] / Math.Sqrt(2 * panel.Sampling.Starts.Length);

    // A dead asset cannot be traded, so it is in no relation.
    private IEnumerable<int[]> MembersOfGroups(FitOptions options)
    {
        string[] names = [.. panel.Assets.Select(asset => asset.Name)];
        IEnumerable<IReadOnlyList<string>> groups = options.Groups.DefaultIfEmpty(names);
        return groups.Select(group => group.Select(name => Array.IndexOf(names, name)).Where(asset => !panel.Assets[asset].IsDead).ToArray());
    }

    private int RankAround(int asset) => Groups.FirstOrDefault(group => group.Members.Contains(asset))?.Relations.Count ?? 0;

    // Each column's mean over the steps that its asset traded, and what is left; a stale step leaves nothing.
    private (Vector<double> Means, Plain Residuals) SplitOffMeans(Plain values, LinearSteps steps)
    {
        Vector<double> means = CreateVector.Dense<double>(panel.Count);
        Plain residuals = Plain.Build.Dense(values.RowCount, panel.Count);
        for (int asset = 0; asset < panel.Count; asset++)
        {
            int[] traded = steps.TradedByAll(asset);
            if (traded.Length < Screening.FewestSteps)
            {
                throw new InvalidProblemException(
                    $"'{panel.Assets[asset].Name}' is stale on nearly all the dates that the assets share; leave it out with --assets");
            }

            means[asset] = traded.Average(step => values[step, asset]);
            foreach (int step in traded)
            {
                residuals[step, asset] = values[step, asset] - means[asset];
            }
        }

        return (means, residuals);
    }

    // The traded assets choose the shrinkage, so that signals leave the risk of a book as it is.
    private NoiseCorrelation CorrelationOf(double[][] noise, double? shrinkage)
    {
        NoiseCorrelation traded = NoiseCorrelation.Of(noise, shrinkage);
        return Signals is null ? traded : NoiseCorrelation.Of([.. noise, .. Signals.Processes.Select(process => process.Noise)], traded.Shrinkage);
    }

    private double[] ZeroIfDead(double[] noise, int asset) => panel.Assets[asset].IsDead ? new double[noise.Length] : noise;

    // A price grows faster than its logarithm, by half its variance.
    private Vector<double> Convexity() => CreateVector.Dense(panel.Count, asset => inLogs ? Volatilities[asset] * Volatilities[asset] / 2 : 0);

    private Vector<double> Shrink(Vector<double> drifts)
    {
        double Fair(int asset) => panel.FairDrift(asset) * (inLogs ? 1 : panel.LastPrices[asset]);
        int[] live = [.. Enumerable.Range(0, panel.Count).Where(asset => !panel.Assets[asset].IsDead)];
        double[] measured = Array.ConvertAll(live, asset => (drifts[asset] - Fair(asset)) / Volatilities[asset]);
        double[] ratios = SharpeRatios.Shrink(measured, Correlation.Among(live), panel.Sampling);

        Vector<double> shrunk = CreateVector.Dense(panel.Count, Fair);
        foreach ((int asset, double ratio) in live.Zip(ratios))
        {
            shrunk[asset] += ratio * Volatilities[asset];
        }

        return shrunk;
    }

    private LinearModel CreateModel(Vector<double> intercept, Plain reversion)
    {
        IEnumerable<string> names = panel.Assets.Select(asset => asset.Name);
        double[,] covariance =
            Plain.Build.Dense(panel.Count, panel.Count, (i, j) => Volatilities[i] * Volatilities[j] * Correlation.Matrix[i, j]).ToArray();
        return inLogs
            ? LinearModel.InLogPrices(names, intercept, reversion.ToArray(), covariance)
            : LinearModel.InPrices(names, intercept, reversion.ToArray(), covariance);
    }

    // An entry's error is its row's noise times its column's weight in the relations. Across groups it is fixed at 0.
    private Plain StandardErrors(Plain residuals)
    {
        Vector<double> rowNoise = residuals.TransposeAndMultiply(modes.ToRate).ColumnNorms(2);
        Plain errors = Plain.Build.Dense(panel.Count, panel.Count);
        foreach (GroupFit group in Groups)
        {
            foreach (int column in group.Members)
            {
                double weight = Math.Sqrt(group.Relations.Sum(relation => relation.Weights[column] * relation.Weights[column]));
                Array.ForEach(group.Members, row => errors[row, column] = weight * rowNoise[row] / Math.Sqrt(freedom[row]));
            }
        }

        return errors;
    }

    private void Warn(FitOptions options, List<string> warnings)
    {
        // Whoever names signals need not be looking for relations.
        bool IsDisappointing(GroupFit group) => group.Relations.Count == 0 && (Signals is null || options.Groups.Count > 0);
        foreach (GroupFit group in Groups.Where(group => group.Relations.Count > group.Test.Rank || IsDisappointing(group)))
        {
            string where = options.Groups.Count > 0 ? $" among {Wording.List(group.Members.Select(asset => panel.Assets[asset].Name))}" : "";
            warnings.Add(
                $"the trace test finds a rank of {group.Test.Rank}{where}, which is the number of combinations of prices that revert: "
                + "any further reversion cannot be told from a random walk");
        }

        if (Groups.Any(group => group.LagCount > 0 && group.Relations.Count > 0))
        {
            warnings.Add(
                "some prices follow others a row later, as when markets close at different hours; the trace test allows for that, "
                + "but the speeds may be overstated, so backtest with --delay 1");
        }

        if (modes.AnyIsTooFast)
        {
            warnings.Add("a relation reverts within one step, so its speed is set to 3 a step; finer data would measure it");
        }

        if (HalfLives.Any(double.IsInfinity))
        {
            warnings.Add("a relation grows rather than reverts; use a lower --rank");
        }
    }
}
