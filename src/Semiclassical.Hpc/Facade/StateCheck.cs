namespace Semiclassical.Hpc;

/// <summary>Checks a state without throwing or allocating.</summary>
internal static class StateCheck
{
    public const string WrongLength = "holdings must have one entry for each asset";

    public static Outcome? Fault(MarketModel model, Utility utility, double horizon, double rate, double time, ReadOnlySpan<double> prices, double wealth)
    {
        string? reason =
            prices.Length != model.Count ? "state.prices must have one entry for each asset"
            : !double.IsFinite(time) ? "state.time must be a finite number"
            : time > horizon ? "state.time is past the horizon"
            : !double.IsFinite(wealth) ? "state.wealth must be a finite number"
            : !(utility.RiskTolerance(wealth * Growth(rate, horizon - time)) > 0) ? "state.wealth is outside the utility's domain"
            : null;
        if (reason is not null)
        {
            return Invalid(reason);
        }

        for (int i = 0; i < prices.Length; i++)
        {
            if (!double.IsFinite(prices[i]) || !model.Admits(i, prices[i]))
            {
                return Invalid(
                    !double.IsFinite(prices[i]) ? "state.prices: the price must be a finite number"
                    : model is SeparableModel separable && separable.Assets[i].Process is CustomProcess ? "state.prices: the price is outside the range in which the process is finite and its volatility positive"
                    : "state.prices: the price must be positive in this model",
                    i);
            }
        }

        return null;
    }

    /// <summary>What cash grows by until the horizon.</summary>
    public static double Growth(double rate, double timeLeft) => rate == 0 ? 1 : Math.Exp(rate * timeLeft);

    public static Outcome Invalid(string reason, int asset = -1) => new(SolveStatus.InvalidInput, double.PositiveInfinity, Reason: reason, Asset: asset);

    public static string Describe(Outcome outcome, MarketModel model)
    {
        string asset = outcome.Asset < 0 ? "" : $"asset '{model.AssetNames[outcome.Asset]}'";
        string price = double.IsNaN(outcome.Price) ? "" : FormattableString.Invariant($"near a price of {outcome.Price:G5}");
        string time = double.IsNaN(outcome.Elapsed) ? "" : FormattableString.Invariant($"{outcome.Elapsed:G3} after the state's time");
        string place = string.Join(", ", new[] { asset, price, time }.Where(part => part.Length > 0));
        return place.Length == 0 ? outcome.Reason ?? "" : $"{outcome.Reason} ({place})";
    }
}
