namespace Semiclassical.Hpc.Research;

/// <summary>The best book for some expected returns, if trading is free and risk aversion is 1.</summary>
/// <param name="Ratios">θ: each modelled asset's expected return over its volatility.</param>
/// <param name="Risks">ρ⁻¹θ: the volatility, in money, of each position.</param>
/// <param name="Units">The same book in units of each of the market's assets.</param>
internal sealed record IdealBook(double[] Ratios, double[] Risks, double[] Units)
{
    /// <summary>Its expected yearly profit, which is also its variance and its squared Sharpe ratio.</summary>
    public double Profit => Vectors.Dot(Ratios, Risks);

    /// <summary>What it is expected to earn on another's returns, which is also their covariance.</summary>
    public double ProfitOn(IdealBook other) => Vectors.Dot(other.Ratios, Risks);
}

/// <summary>One row as a fitted model sees it. Its arrays have a number for each of the market's assets, and 0 outside the model.</summary>
internal sealed class ModelledRow
{
    private readonly int[] traded;
    private readonly Prospects prospects;
    private readonly double[] prices;

    public ModelledRow(Prospects prospects, int[] traded, double[] prices)
    {
        this.prospects = prospects;
        this.traded = traded;
        this.prices = prices;
        double VolatilityOf(int i) => prices[traded[i]] == 0 ? 0 : prospects.Volatilities[i] / Math.Abs(prices[traded[i]]);
        Volatilities = Vectors.Place(Vectors.Of(traded.Length, VolatilityOf), traded, prices.Length);
        ExcessDrifts = Vectors.Place(prospects.ExcessDrifts, traded, prices.Length);
    }

    /// <summary>Yearly, as shares of the prices.</summary>
    public double[] Volatilities { get; }

    /// <summary>What the model itself expects one unit to earn in a year, beyond cash.</summary>
    public double[] ExcessDrifts { get; }

    public Prediction Predict(double[] units) => prospects.Of(Vectors.Pick(units, traded));

    /// <summary>For yearly returns, as shares of the prices.</summary>
    public IdealBook BookFor(double[] returns)
    {
        double[] ratios = Vectors.Divide(Vectors.Pick(Vectors.Multiply(returns, prices), traded), prospects.Volatilities);
        double[] risks = prospects.Correlation.Solve(ratios);
        return new(ratios, risks, Vectors.Place(Vectors.Divide(risks, prospects.Volatilities), traded, prices.Length));
    }
}
