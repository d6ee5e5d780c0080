namespace Semiclassical.Hpc.Research;

/// <summary>Takes each asset's regression at its word.</summary>
internal static class LeastSquaresEstimator
{
    /// <summary>An asset that should revert and does not keeps its law of volatility and loses the reversion.</summary>
    public static Transition Settle(Transition step) => step.ToProcess() is null ? step.WithoutReversion() : step;

    public static AssetFit[] Fit(PricePanel panel, Transition[] steps, FitOptions options, List<string> warnings)
    {
        AssetFit FitOf(InspectedSeries prices, int asset) => options.IsRandomWalk(prices.Name)
            ? Describe(prices, steps[asset], steps[asset].ToParameters() with { Drift = panel.FairDrift(asset) })
            : Describe(prices, steps[asset], steps[asset].ToParameters());

        AssetFit[] fits = [.. panel.Assets.Select(FitOf)];
        string[] drifting = [.. fits.Where(fit => fit.Process.Kind != options.ProcessOf(fit.Prices.Name)).Select(fit => fit.Prices.Name)];
        string[] refused = drifting.Length == fits.Length ? drifting : Array.FindAll(drifting, options.Processes.ContainsKey);
        if (refused.Length > 0)
        {
            throw new InvalidProblemException($"no positive speed and level fit {Wording.List(refused)}; use lognormal or cev instead");
        }

        foreach (IGrouping<ProcessKind, AssetFit> alike in fits.Where(fit => drifting.Contains(fit.Prices.Name)).GroupBy(fit => fit.Process.Kind))
        {
            warnings.Add(
                $"no positive speed and level fit {Wording.List(alike.Select(fit => fit.Prices.Name))}, "
                + $"so {Spelling.Of(alike.Key)} is used instead");
        }

        string[] doubtful = [.. fits.Where(fit => fit.Step.SeeksReversion && !fit.Step.RejectsRandomWalk).Select(fit => fit.Prices.Name)];
        if (doubtful.Length > 0)
        {
            warnings.Add(
                $"the mean reversion of {Wording.List(doubtful)} cannot be told from a random walk (Dickey-Fuller, 5%), "
                + "so the holdings may rest on noise");
        }

        return fits;
    }

    private static AssetFit Describe(InspectedSeries prices, Transition step, Parameters parameters)
    {
        Estimate EstimateOf(string key) => new(key, parameters[key], step.StandardError(key));
        return new(prices, parameters.ToProcess(step.Kind), step, new(() => Array.ConvertAll(Spelling.Parameters(step.Kind), EstimateOf)));
    }
}
