namespace Semiclassical.Hpc.Research;

/// <summary>Decides whether a file's dividends are paid on top of its prices. Some vendors' closes already include them.</summary>
internal static class DividendEvidence
{
    // Prices that do not fall on the dividends' dates must be e³ = 20 times likelier to include them than not.
    private const double Convincing = 3;

    /// <summary>The series, without their dividends if the prices include them. A warning says which was assumed.</summary>
    public static List<PriceSeries> Settle(List<PriceSeries> series, DividendRule rule, List<string> warnings)
    {
        PriceSeries[] payers = [.. series.Where(one => one.Dividends.Count > 0)];
        if (payers.Length == 0)
        {
            return series;
        }

        string? whyIncluded = rule == DividendRule.Auto ? WhyIncluded(payers) : null;
        string names = Wording.List(payers.Select(one => one.Name));
        if (rule == DividendRule.Auto)
        {
            warnings.Add(whyIncluded is null
                ? $"the dividends of {names} are read into the yield, assuming that the prices do not include them; "
                    + "if they do, use --dividends included"
                : $"the prices of {names} are assumed to include the dividends, since {whyIncluded}; if they do not, use --dividends paid");
        }

        bool areIncluded = rule == DividendRule.Included || whyIncluded is not null;
        return areIncluded ? series.ConvertAll(one => one with { Dividends = [] }) : series;
    }

    private static string? WhyIncluded(PriceSeries[] payers)
    {
        if (payers[0].IsAdjusted)
        {
            return $"they are from '{payers[0].Field}'";
        }

        return payers.Sum(EvidenceOfInclusion) > Convincing ? "they do not fall on the dividends' dates" : null;
    }

    // The log of the likelihood of no fall on each dividend's date, over that of a fall by the dividend.
    private static double EvidenceOfInclusion(PriceSeries series)
    {
        double[] prices = series.Prices;
        if (prices.Length < 2 || prices.Any(price => price <= 0))
        {
            return 0;
        }

        double[] paid = series.DividendsByRow();
        double[] returns = [.. prices.Skip(1).Select((price, i) => Math.Log(price / prices[i]))];
        double[] totalReturns = [.. prices.Skip(1).Select((price, i) => Math.Log((price + paid[i + 1]) / prices[i]))];
        return returns.Length / 2.0 * Math.Log(totalReturns.Sum(value => value * value) / returns.Sum(value => value * value));
    }
}
