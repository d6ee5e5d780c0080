namespace Semiclassical.Hpc.Research;

/// <summary>The same weight in every asset in play, as far as the limits allow.</summary>
internal sealed class EqualWeightStrategy(Venue venue, BacktestPlan options, Journal journal)
    : Strategy(PolicyNames.EqualWeights, venue, options, journal)
{
    // A weight is a share of a price, which means nothing once that price has been zero or negative.
    private readonly DateTime[] firstNotPositive = [.. venue.Market.History.Select(FirstNotPositive)];
    private string? obstacle;

    /// <summary>Why the account was in cash at the first rebalance at which it was, or null.</summary>
    public string? FirstObstacle { get; private set; }

    /// <summary>It follows no signal, so there is none to be late for.</summary>
    protected override int Delay => 0;

    protected override double[]? Decide(Today today)
    {
        if (today.Step % Options.Rebalance != 0)
        {
            return null;
        }

        int[] inPlay = [.. Market.Traded.Where(today.Members.Contains)];
        int[] assets = Array.FindAll(inPlay, asset => Market.Dates[today.Row] < firstNotPositive[asset]);
        if (assets.Length == 0)
        {
            return StayInCash(today, inPlay.Length > 0 ? "a share of wealth means nothing in prices that have been zero or negative" : null);
        }

        double[] prices = Market.Prices(today.Row);
        double wealth = WealthInPlay(today);
        double shareInPlay = wealth / Account.Wealth;
        double? FrozenWeight(int asset) => Venue.Liquidity.IsFrozen(asset) ? Account.Holdings[asset] * prices[asset] / wealth : null;
        double?[] frozen = Array.ConvertAll(assets, FrozenWeight);

        double[] UnitsPerWealth(double[] weights)
        {
            double[] units = new double[Market.Count];
            foreach ((int asset, double weight) in assets.Zip(weights))
            {
                units[asset] = weight * shareInPlay / prices[asset];
            }

            return units;
        }

        bool isModelled = today.Book is not null && !assets.Except(today.Book.Assets).Any();
        double Volatility(double[] weights)
        {
            Prediction? forecast = isModelled ? today.Model?.Predict(Venue.Benchmark.Beyond(UnitsPerWealth(weights))) : null;
            return Math.Sqrt(forecast?.Variance ?? double.PositiveInfinity);
        }

        var equal = new EqualWeights(Array.ConvertAll(assets, asset => Market.Names[asset]), Options.Limits ?? new(), Volatility, frozen);
        if (equal.Obstacle is { } limit)
        {
            return StayInCash(today, $"no equal weights meet {limit}");
        }

        obstacle = null;
        return UnitsPerWealth(equal.Weights);
    }

    private static DateTime FirstNotPositive(PriceSeries series) =>
        Array.FindIndex(series.Prices, price => price <= 0) is >= 0 and var row ? series.Dates[row] : DateTime.MaxValue;

    private double[] StayInCash(Today today, string? reason)
    {
        if (reason is not null && reason != obstacle)
        {
            Journal.Note(today.Row, $"the {Account.Name} account stays in cash: {reason}");
        }

        obstacle = reason;
        FirstObstacle ??= reason;
        return new double[Market.Count];
    }
}
