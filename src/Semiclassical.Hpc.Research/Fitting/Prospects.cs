namespace Semiclassical.Hpc.Research;

/// <summary>What a model expects of some holdings: their yearly profit over cash and its variance, in money.</summary>
internal readonly record struct Prediction(double Profit, double Variance);

/// <summary>What a fitted model expects of one unit of each traded asset at one state, in money and by the year.</summary>
/// <param name="ExcessDrifts">Its drift and yield, less the interest on its price.</param>
internal sealed record Prospects(double[] ExcessDrifts, double[] Volatilities, ICorrelation Correlation)
{
    /// <summary>That of the myopic holdings, if trading is free.</summary>
    public double SharpeRatio => SharpeRatios.Best(Vectors.Divide(ExcessDrifts, Volatilities), Correlation);

    public Prediction Of(double[] units)
    {
        double[] risks = Vectors.Multiply(units, Volatilities);
        return new(Vectors.Dot(units, ExcessDrifts), Math.Max(Vectors.Dot(risks, Correlation.Times(risks)), 0));
    }
}
