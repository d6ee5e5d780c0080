namespace Semiclassical.Hpc.Research;

/// <summary>
/// Gives each asset the posterior mean of its drift. Whatever part of an asset shows no edge is a fair game, which earns what cash does.
/// </summary>
internal sealed class PooledEstimator(PricePanel panel, Transition[] steps, ICorrelation correlation, FitOptions options)
{
    private readonly AssetFit[] fits = new AssetFit[panel.Count];

    public AssetFit[] Fit()
    {
        int[] all = [.. Enumerable.Range(0, panel.Count)];
        int[] live = Array.FindAll(all, asset => !panel.Assets[asset].IsDead && !options.IsRandomWalk(panel.Assets[asset].Name));
        FitReversion(Array.FindAll(live, asset => steps[asset].SeeksReversion));
        FitDrifts(Array.FindAll(live, asset => !steps[asset].SeeksReversion));
        foreach (int asset in all.Except(live))
        {
            fits[asset] = FairGame(asset, reversionProbability: 0);
        }

        return fits;
    }

    private void FitReversion(int[] assets)
    {
        if (assets.Length == 0)
        {
            return;
        }

        var prior = new SpeedPrior(assets.Min(asset => steps[asset].Steps.Years));
        RestrictedLikelihood[] likelihoods = Array.ConvertAll(assets, asset => new RestrictedLikelihood(steps[asset].Steps, steps[asset].Power));
        SpeedEvidence[][] curves = Array.ConvertAll(likelihoods, likelihood => Array.ConvertAll(prior.Speeds, likelihood.At));
        double[][] weights = Array.ConvertAll(curves, curve => Sequences.Probabilities(Array.ConvertAll(curve, point => point.LogLikelihood)));
        double[][] posteriors = prior.Posteriors(weights, correlation.Witnesses);
        foreach ((int i, int asset) in assets.Index())
        {
            fits[asset] = Reverting(asset, likelihoods[i], curves[i], posteriors[i]);
        }
    }

    // The drift is linear in the speed λ and in λ × level, so its mean has the speed E[λ] and the level E[λ level] / E[λ].
    private AssetFit Reverting(int asset, RestrictedLikelihood likelihood, SpeedEvidence[] curve, double[] posterior)
    {
        Transition step = steps[asset];
        double Mean(Func<SpeedEvidence, double> value) => Vectors.Dot(posterior, [.. curve.Select(value)]);
        double reverts = Math.Min(posterior.Skip(1).Sum(), 1);
        double speed = Mean(point => point.Speed);
        double level = Mean(point => point.Speed * Math.Clamp(point.Level, likelihood.Lowest, likelihood.Highest)) / speed;
        double volatility = Parameters.VolatilityOf(likelihood.At(speed).Noise, speed, step.Steps.Years);

        // The part that does not revert grows as cash does, which moves the level by this share of the price.
        double shift = (1 - reverts) * panel.FairDrift(asset) / speed;
        level = step.InLogs
            ? Math.Exp(level + shift + (reverts * volatility * volatility / (2 * speed)))
            : level + (shift * panel.LastPrices[asset]);
        bool hasLevel = Math.Abs(shift) < 1 && double.IsFinite(level) && (level > 0 || step.Kind == ProcessKind.OrnsteinUhlenbeck);
        if (!hasLevel)
        {
            return FairGame(asset, reverts);
        }

        var parameters = new Parameters(Drift: 0, speed, level, volatility, step.Power);
        return Describe(asset, step, parameters, likelihood) with { ReversionProbability = reverts };
    }

    // Drifts measured over different years would differ by those years' luck, and so look like an arbitrage. All use the shared dates.
    private void FitDrifts(int[] assets)
    {
        double[] volatilities = Array.ConvertAll(assets, RelativeVolatility);
        double[] measured = [.. assets.Zip(volatilities, (asset, volatility) => (SharedDrift(asset) - panel.FairDrift(asset)) / volatility)];
        FillInShortHistories(assets, volatilities, measured);
        double[] shrunk = SharpeRatios.Shrink(measured, correlation.Among(assets), panel.Sampling);
        foreach ((int i, int asset) in assets.Index())
        {
            Parameters parameters = steps[asset].ToParameters() with { Drift = panel.FairDrift(asset) + (shrunk[i] * volatilities[i]) };
            fits[asset] = Describe(asset, steps[asset], parameters);
        }
    }

    // Under factors an asset may lack some of the shared steps. It is taken to have done there as the others did.
    private void FillInShortHistories(int[] assets, double[] volatilities, double[] ratios)
    {
        int[] rows = panel.Sampling.Starts;
        double years = panel.Sampling.Years;
        double RatioOver(int row, int i)
        {
            double[] prices = panel.Shared[assets[i]].Prices;
            return ((((prices[row + 1] / prices[row]) - 1) / years) - panel.FairDrift(assets[i])) / volatilities[i];
        }

        IEnumerable<int> all = Enumerable.Range(0, assets.Length);
        double MeanOver(int row) => all.Select(i => RatioOver(row, i)).Where(double.IsFinite).DefaultIfEmpty().Average();
        var means = new Lazy<double[]>(() => Array.ConvertAll(rows, MeanOver));
        foreach (int i in all.Where(i => panel.Shared[assets[i]].Prices.Contains(double.NaN)))
        {
            ratios[i] = rows.Select((row, step) => double.IsNaN(RatioOver(row, i)) ? means.Value[step] : ratios[i]).Average();
        }
    }

    // The typical volatility as a share of the price, whatever the elasticity: that of a drift measured over one year.
    private double RelativeVolatility(int asset)
    {
        Transition step = steps[asset];
        return step.StandardError("drift") * Math.Sqrt(step.Steps.Count * step.Steps.Years);
    }

    private double SharedDrift(int asset)
    {
        double[] prices = panel.Shared[asset].Prices;
        int[] rows = Array.FindAll(panel.Sampling.Starts, row => panel.Trades(asset, row));
        double ownDrift = steps[asset].ToParameters().Drift;
        if (rows.Length == 0 || panel.Assets[asset].Series.Dates.AsSpan().SequenceEqual(panel.Dates))
        {
            return ownDrift;
        }

        double growth = rows.Average(row => Math.Log(prices[row + 1] / prices[row])) / panel.Sampling.Years;
        return growth + (Math.Pow(RelativeVolatility(asset), 2) / 2);
    }

    private AssetFit FairGame(int asset, double reversionProbability)
    {
        bool wasAsked = steps[asset].SeeksReversion;
        Transition step = wasAsked ? steps[asset].WithoutReversion() : steps[asset];
        double volatility = Parameters.VolatilityOf(step.Noise, speed: 0, step.Steps.Years);
        var parameters = new Parameters(panel.FairDrift(asset), Speed: 0, Level: 0, volatility, step.Power);
        return Describe(asset, step, parameters) with { ReversionProbability = wasAsked ? reversionProbability : null };
    }

    private AssetFit Describe(int asset, Transition step, Parameters parameters, RestrictedLikelihood? likelihood = null)
    {
        Estimate[] Estimates()
        {
            ReversionIntervals? reversion = likelihood is null ? null : new(likelihood, step);
            ConfidenceInterval IntervalOf(string key) => key switch
            {
                "speed" => reversion!.Speed(),
                "level" => reversion!.Level(),
                "drift" => ConfidenceInterval.Around(step.ToParameters().Drift, step.StandardError(key)),
                _ => step.NoiseInterval(key, parameters[key]),
            };
            return Array.ConvertAll(Spelling.Parameters(step.Kind), key => Estimate.Within(key, parameters[key], IntervalOf(key)));
        }

        return new(panel.Assets[asset], parameters.ToProcess(step.Kind), step, new(Estimates));
    }
}
