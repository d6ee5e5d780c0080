using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

internal enum PanelLaw
{
    /// <summary>Exponential OU with normal noise.</summary>
    Normal,

    /// <summary>The same with Student's noise of four degrees of freedom.</summary>
    FatTails,

    Cir,
}

/// <summary>Daily prices about a level of 100, with a volatility of 30% and a correlation of 0.4. A speed of 0 is a fair game.</summary>
internal sealed class SimulatedPanel
{
    public const double Volatility = 0.3;
    public const int DaysPerYear = 252;

    private const double Centre = 100;
    private const double Correlation = 0.4;
    private const double Day = 1.0 / DaysPerYear;
    private const double Freedom = 4;

    private readonly PanelLaw law;

    /// <param name="speeds">They repeat until every asset has one.</param>
    public SimulatedPanel(PanelLaw law, int assets, double[] speeds, int years, int seed)
    {
        this.law = law;
        Processes = [.. Enumerable.Range(0, assets).Select(asset => ProcessAt(speeds[asset % speeds.Length]))];
        var random = new Random(seed);
        double[][] prices = [.. Processes.Select(_ => new double[years * DaysPerYear])];
        for (int row = 0; row < years * DaysPerYear; row++)
        {
            double common = Shock(random);
            foreach ((int asset, StandardProcess process) in Processes.Index())
            {
                double shock = (Math.Sqrt(Correlation) * common) + (Math.Sqrt(1 - Correlation) * Shock(random));
                prices[asset][row] = row == 0 ? Start(process, random) : Next(process, prices[asset][row - 1], shock);
            }
        }

        DateTime[] dates = Weekdays(years * DaysPerYear);
        Series = [.. prices.Select((path, asset) => new PriceSeries($"A{asset}", dates, path))];
    }

    public StandardProcess[] Processes { get; }

    public PriceSeries[] Series { get; }

    public static DateTime[] Weekdays(int count) =>
        [.. Enumerable.Range(0, count).Select(row => new DateTime(2001, 1, 1).AddDays(row + (2 * (row / 5))))];

    public ModelFit Fit(Estimator estimator = Estimator.Pooled, string? model = null) =>
        new(Series, new(model ?? (law == PanelLaw.Cir ? "cir" : "exponential-ou")) { Estimator = estimator }, []);

    /// <summary>The yearly growth, in the true model, of a fit's myopic log-optimal holdings at the last prices.</summary>
    public double Growth(ModelFit fit)
    {
        double[] prices = fit.Panel.LastPrices;
        var fitted = (SeparableModel)fit.Model;
        PriceProcess[] believed = [.. fitted.Assets.Select(asset => asset.Process)];
        Vector<double> units = Covariance(believed, prices, fitted.Correlation).Cholesky().Solve(Drifts(believed, prices));
        Matrix<double> trueCovariance = Covariance(Processes, prices, (i, j) => i == j ? 1 : Correlation);
        return (units * Drifts(Processes, prices)) - (units * trueCovariance * units / 2);
    }

    private static Vector<double> Drifts(PriceProcess[] processes, double[] prices) =>
        CreateVector.Dense(prices.Length, asset => processes[asset].DriftAt(prices[asset]));

    private static Matrix<double> Covariance(PriceProcess[] processes, double[] prices, Func<int, int, double> correlation) =>
        CreateMatrix.Dense(
            prices.Length,
            prices.Length,
            (i, j) => processes[i].VolatilityAt(prices[i]) * processes[j].VolatilityAt(prices[j]) * correlation(i, j));

    private static double Start(StandardProcess process, Random random) =>
        Centre * Math.Exp(process.Speed > 0 ? Normal.Sample(random, 0, Volatility / Math.Sqrt(2 * process.Speed)) : 0);

    // An Euler step in the logarithm, which keeps the price positive.
    private static double Next(StandardProcess process, double price, double shock)
    {
        double risk = process.VolatilityAt(price) / price;
        double move = (((process.DriftAt(price) / price) - (risk * risk / 2)) * Day) + (risk * Math.Sqrt(Day) * shock);
        return Math.Max(price * Math.Exp(move), Centre / 100);
    }

    private StandardProcess ProcessAt(double speed)
    {
        if (law == PanelLaw.Cir)
        {
            return PriceProcess.Cir(speed, Centre, Volatility * Math.Sqrt(Centre));
        }

        return PriceProcess.ExponentialOu(speed, speed > 0 ? Centre * Math.Exp(Volatility * Volatility / (2 * speed)) : Centre, Volatility);
    }

    private double Shock(Random random) =>
        law == PanelLaw.FatTails ? StudentT.Sample(random, 0, Math.Sqrt((Freedom - 2) / Freedom), Freedom) : Normal.Sample(random, 0, 1);
}
