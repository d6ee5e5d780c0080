using Semiclassical.Hpc.Numerics;
using static System.FormattableString;

namespace Semiclassical.Hpc.Problems;

/// <summary>Finds fresh prices that a model all but rules out, given an earlier state: after a split, say, or in pence for pounds.</summary>
internal sealed class PriceSurprises(Investment investment, MarketState known)
{
    // A state seldom says how old it is, so its prices are given at least this long to move, in years.
    private const double ShortestTime = 1.0 / 12;

    // In standard deviations. Fewer suffice for a move by the factor of a split or more.
    private const double Impossible = 6;
    private const double ImpossibleIfLarge = 3;
    private const double LargeFactor = 1.8;

    // The volatility is taken at this many points along a move.
    private const int Points = 8;

    /// <summary>A warning for each such price. Prices that the model does not admit at all are left to the solve, which refuses them.</summary>
    public string[] Describe(double time, ReadOnlySpan<double> fresh)
    {
        double[] to = fresh.ToArray();
        double[] deviations = Deviations(time, to);
        string Warning(int asset) =>
            Invariant($"'{investment.Model.AssetNames[asset]}' has gone from {known.Prices[asset]:G6} to {to[asset]:G6}, ")
            + Invariant($"a move of {deviations[asset]:F0} standard deviations that the model makes all but impossible; ")
            + "if it has split or is quoted in other units, correct the price or refit the model";

        IEnumerable<int> assets = Enumerable.Range(0, to.Length);
        return [.. assets.Where(asset => IsBeyondChance(deviations[asset], to[asset] / known.Prices[asset])).Select(Warning)];
    }

    /// <summary>The same judgement of one price, where one that the model does not admit is impossible too.</summary>
    public bool IsImpossible(int asset, double price)
    {
        double[] prices = known.Prices.ToArray();
        double factor = price / prices[asset];
        prices[asset] = price;
        return !investment.Admits(asset, price) || IsBeyondChance(Deviations(known.Time, prices)[asset], factor);
    }

    private static bool IsBeyondChance(double deviations, double factor) =>
        double.IsFinite(deviations) && deviations > (factor is > LargeFactor or (> 0 and < 1 / LargeFactor) ? ImpossibleIfLarge : Impossible);

    // Each move's length in units of its volatility, ∫ dx / σ(x), over the spread that the time allows.
    private double[] Deviations(double time, double[] fresh)
    {
        MarketModel model = investment.Model;
        double years = Math.Max(ShortestTime, time - known.Time);
        double[] from = [.. fresh.Select((price, asset) => NearestExpected(asset, price, years))];
        double[] to = [.. fresh.Select((price, asset) => investment.Admits(asset, price) ? price : from[asset])];
        double[] At(double share) => [.. from.Zip(to, (start, end) => Between(start, end, share))];

        double[] lengths = new double[model.Count];
        double[] before = from;
        for (int point = 1; point <= Points; point++)
        {
            double[] after = At((double)point / Points);
            double[] volatilities = Volatilities(model, At((point - 0.5) / Points));
            for (int asset = 0; asset < model.Count; asset++)
            {
                lengths[asset] += Math.Abs(after[asset] - before[asset]) / volatilities[asset];
            }

            before = after;
        }

        return [.. lengths.Select((length, asset) => length / Math.Sqrt(EffectiveYears(Reverting(model, asset)?.Speed ?? 0, years)))];
    }

    // A reverting price is expected anywhere on its way to its level.
    private double NearestExpected(int asset, double price, double years)
    {
        double start = known.Prices[asset];
        double end = Reverting(investment.Model, asset) is { } process ? double.Lerp(process.Level, start, Math.Exp(-process.Speed * years)) : start;
        return double.IsFinite(price) ? Math.Clamp(price, Math.Min(start, end), Math.Max(start, end)) : start;
    }

    // Reversion stops the variance from growing.
    private static double EffectiveYears(double speed, double years) =>
        speed * years > 1e-6 ? (1 - Math.Exp(-2 * speed * years)) / (2 * speed) : years;

    private static double Between(double start, double end, double share) =>
        start > 0 && end > 0 ? start * Math.Pow(end / start, share) : double.Lerp(start, end, share);

    private static StandardProcess? Reverting(MarketModel model, int asset) =>
        model is SeparableModel separable && separable.Assets[asset].Process is StandardProcess { Reverts: true } process ? process : null;

    // In units of price.
    private static double[] Volatilities(MarketModel model, double[] prices) => model switch
    {
        SeparableModel separable => [.. prices.Select((price, asset) => separable.Assets[asset].Process.VolatilityAt(price))],
        LinearModel linear => [.. prices.Select((price, asset) => Math.Sqrt(linear.Covariance(asset, asset)) * (linear.InLogs(asset) ? price : 1))],
        _ => [.. model.Record([.. prices.Select(price => (Symbol)price)]).Diffusion.Select(Length)],
    };

    // Formulas of constants fold into their factors.
    private static double Length(Symbol[] loadings) => Math.Sqrt(loadings.Sum(loading => loading.Factor * loading.Factor));
}
