namespace Semiclassical.Hpc.Research;

/// <summary>A model fitted to price histories, with all that a report says about it.</summary>
internal sealed class ModelFit
{
    /// <summary>The warnings go to the caller's list, where they outlast an error that they may explain.</summary>
    public ModelFit(IReadOnlyList<PriceSeries> history, FitOptions options, List<string> warnings)
    {
        options.Check(history);
        Series = Screening.Usable(history, options, warnings);
        options.Check(Series);
        DateTime[] dates = PriceSeries.SharedDates(Series);
        Shared = [.. Series.Select(one => one.On(dates))];
        Sampling = Sampling.Of(dates, options.StepsPerYear);
        NoiseCorrelation.Check(Shared, history.Count, Sampling, options, warnings);
        Sampling[] own = [.. Series.Select(one => one.Dates.Length == dates.Length ? Sampling : Sampling.Of(one.Dates, options.StepsPerYear))];
        Screening.WarnOfGaps(Series, own, warnings);
        if (options.IsLinear)
        {
            Linear = new LinearFit(Shared, Sampling, options, warnings);
            (Model, Shrinkage) = (Linear.Model, Linear.Correlation.Shrinkage);
        }
        else
        {
            Assets = [.. Series.Zip(own, (one, sampling) => AssetFit.Of(one, options.ProcessOf(one.Name), sampling))];
            JudgeReversion(options, warnings);
            double[][] residuals = [.. Assets.Zip(Shared, (fit, one) => Sampling.Starts.Select(i => fit.Step.Residual(one.Prices[i], one.Prices[i + 1])).ToArray())];
            (double[,] correlation, Shrinkage) = NoiseCorrelation.Of(residuals, options.Shrinkage);
            Model = new SeparableModel([.. Assets.Select(fit => fit.Asset)], correlation);
        }

        if (options.Shrinkage != 0)
        {
            warnings.Add(FormattableString.Invariant($"the correlation from {Sampling.Starts.Length} returns has a shrinkage of {Shrinkage:G3} toward the identity"));
        }

        if (Series.Any(one => one.Dates[^1] > LastDate))
        {
            warnings.Add($"the state is that of {Wording.Date(LastDate)}, the last date with a price of every asset; '{Series.MinBy(one => one.Dates[^1])!.Name}' ends first");
        }
    }

    public MarketModel Model { get; }

    /// <summary>The series that were fitted.</summary>
    public IReadOnlyList<PriceSeries> Series { get; }

    /// <summary>The same on the dates that they share, which give the correlation and the linear models.</summary>
    public IReadOnlyList<PriceSeries> Shared { get; }

    public Sampling Sampling { get; }

    /// <summary>Empty for the linear models.</summary>
    public IReadOnlyList<AssetFit> Assets { get; } = [];

    public LinearFit? Linear { get; }

    public double Shrinkage { get; }

    public DateTime LastDate => Shared[0].Dates[^1];

    public double[] LastPrices => [.. Shared.Select(one => one.Prices[^1])];

    private void JudgeReversion(FitOptions options, List<string> warnings)
    {
        string[] drifting = [.. Assets.Where(fit => fit.Process.Kind != options.ProcessOf(fit.Asset.Name)).Select(fit => fit.Asset.Name)];
        string[] refused = drifting.Length == Assets.Count ? drifting : [.. drifting.Where(options.Processes.ContainsKey)];
        if (refused.Length > 0)
        {
            throw new InvalidProblemException($"no positive speed and level fit {Wording.List(refused)}; use lognormal or cev instead");
        }

        foreach (IGrouping<ProcessKind, AssetFit> plain in Assets.Where(fit => drifting.Contains(fit.Asset.Name)).GroupBy(fit => fit.Process.Kind))
        {
            warnings.Add($"no positive speed and level fit {Wording.List(plain.Select(fit => fit.Asset.Name))}, so {Spelling.Of(plain.Key)} is used instead");
        }

        if (Assets.Where(fit => fit.Process.Reverts && !fit.Step.RejectsRandomWalk).Select(fit => fit.Asset.Name).ToArray() is [_, ..] doubtful)
        {
            warnings.Add($"the mean reversion of {Wording.List(doubtful)} cannot be told from a random walk (Dickey-Fuller, 5%), so the holdings may rest on noise");
        }
    }
}
