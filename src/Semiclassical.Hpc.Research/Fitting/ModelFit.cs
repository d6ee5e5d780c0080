using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>A separable model fitted to price histories: each asset on all its own dates, the correlation on the dates they share.</summary>
internal sealed record ModelFit(SeparableModel Model, double[] LastPrices, DateTime LastDate, Sampling Shared, IReadOnlyList<string> Warnings)
{
    private const int FewestSteps = 10;

    public static ModelFit Estimate(IReadOnlyList<PriceSeries> series, ProcessKind kind)
    {
        var warnings = new List<string>();
        (Asset Asset, Transition Step)[] fits = [.. series.Select(one => FitAsset(one, kind, warnings))];
        if (fits.All(fit => fit.Asset.Process.Kind != kind))
        {
            throw new InvalidProblemException($"no positive speed and level fit {string.Join(", ", series.Take(10).Select(one => $"'{one.Name}'"))}; use --model lognormal or cev");
        }

        DateTime[] shared = [.. series.Select(one => one.Dates.AsEnumerable()).Aggregate(Enumerable.Intersect)];
        Sampling sampling = shared.Length > 1 ? Sampling.Of(shared) : new([], 0, 0);
        if (sampling.Starts.Length < Math.Max(FewestSteps, series.Count + 3))
        {
            throw new InvalidProblemException($"{sampling.Starts.Length} returns on shared dates cannot support {series.Count} assets; choose fewer with --assets");
        }

        double[][] prices = [.. series.Select(one => shared.Select(date => one.Prices[Array.BinarySearch(one.Dates, date)]).ToArray())];
        double[][] residuals = [.. fits.Select((fit, a) => sampling.Starts.Select(i => fit.Step.Residual(prices[a][i], prices[a][i + 1])).ToArray())];
        var model = new SeparableModel([.. fits.Select(fit => fit.Asset)], Correlation.PearsonMatrix(residuals).ToArray());
        return new(model, [.. prices.Select(column => column[^1])], shared[^1], sampling, warnings);
    }

    private static (Asset, Transition) FitAsset(PriceSeries series, ProcessKind kind, List<string> warnings)
    {
        (string name, DateTime[] dates, double[] prices) = series;
        if (prices.Length <= FewestSteps || prices.All(price => price == prices[0]))
        {
            throw new InvalidProblemException($"'{name}' {(prices.Length <= FewestSteps ? $"has only {prices.Length} prices" : "never moves")}; leave it out with --assets");
        }

        if (kind != ProcessKind.OrnsteinUhlenbeck && prices.Any(price => price <= 0))
        {
            string when = string.Join(", ", dates.Where((_, i) => prices[i] <= 0).Take(25).Select(date => Invariant($"{date:yyyy-MM-dd}")));
            throw new InvalidProblemException($"'{name}' is zero or negative on {when}; only --model ornstein-uhlenbeck accepts that");
        }

        var sampling = Sampling.Of(dates);
        if (sampling.Gaps > 0)
        {
            warnings.Add($"'{name}': gaps in the dates are left out ({sampling.Gaps})");
        }

        double[] from = [.. sampling.Starts.Select(i => prices[i])], to = [.. sampling.Starts.Select(i => prices[i + 1])];
        var step = Transition.Fit(kind, from, to, elasticity: null);
        if (!(step.Slope > 0 && step.Noise > 1e-12))
        {
            throw new InvalidProblemException($"'{name}' has no noise, or no memory from one row to the next; use finer data or leave it out with --assets");
        }

        if (step.ToProcess(kind, sampling.Years) is not { } process)
        {
            // The same volatility law, without the reversion.
            ProcessKind plain = step.InLogs ? ProcessKind.Lognormal : ProcessKind.Cev;
            warnings.Add($"'{name}': no positive speed and level fit, so it is modelled as {(step.InLogs ? "lognormal" : "cev")}");
            step = Transition.Fit(plain, from, to, step.Power);
            process = step.ToProcess(plain, sampling.Years)!;
        }

        return (new Asset(name, process), step);
    }
}
