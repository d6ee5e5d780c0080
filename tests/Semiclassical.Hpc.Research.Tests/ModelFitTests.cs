using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Research.Tests;

public class ModelFitTests
{
    [Theory]
    [InlineData(ProcessKind.Lognormal, 1)]
    [InlineData(ProcessKind.Cev, 1)]
    [InlineData(ProcessKind.OrnsteinUhlenbeck, 30)]
    [InlineData(ProcessKind.ExponentialOu, 30)]
    [InlineData(ProcessKind.Cir, 7)]
    [InlineData(ProcessKind.Ckls, 7)]
    public void Known_parameters_are_recovered(ProcessKind kind, int days)
    {
        StandardProcess truth = kind switch
        {
            ProcessKind.Lognormal => PriceProcess.Lognormal(0.1, 0.2),
            ProcessKind.Cev => PriceProcess.Cev(0.1, 0.5, 0.7),
            ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(4, 50, 12),
            ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(4, 50, 0.8),
            ProcessKind.Cir => PriceProcess.Cir(4, 50, 4),
            _ => PriceProcess.Ckls(4, 50, 1.5, 0.75),
        };
        SeparableModel model = ModelFit.Estimate(Simulate(truth, days), kind).Model;
        var fitted = (StandardProcess)model.Assets[0].Process;
        Assert.Equal(truth.Speed, fitted.Speed, 0.5);
        Assert.Equal(truth.Level, fitted.Level, 2.0);
        Assert.Equal(truth.Drift, fitted.Drift, 0.08);
        Assert.Equal(truth.Elasticity, fitted.Elasticity, 0.07);
        Assert.Equal(1, fitted.VolatilityAt(50) / truth.VolatilityAt(50), 0.03);
        Assert.Equal(0.6, model.Correlation(0, 1), 0.03);
    }

    [Fact]
    public void An_asset_that_does_not_revert_is_named()
    {
        PriceSeries reverting = Simulate(PriceProcess.ExponentialOu(4, 50, 0.3), 1)[0];
        var runaway = new PriceSeries("UP", reverting.Dates, [.. reverting.Prices.Select((price, i) => Math.Exp(Math.Exp(i / 5000.0)) * Math.Pow(price, 0.01))]);
        Assert.Contains("'UP'", Assert.Throws<InvalidProblemException>(() => ModelFit.Estimate([runaway], ProcessKind.ExponentialOu)).Message);
        var fit = ModelFit.Estimate([Simulate(PriceProcess.ExponentialOu(4, 50, 0.3), 1)[1], runaway], ProcessKind.ExponentialOu);
        Assert.Equal(ProcessKind.Lognormal, fit.Model.Assets[1].Process.Kind);
        Assert.Contains("'UP'", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void A_gap_is_not_a_step()
    {
        var start = new DateTime(2020, 1, 1);
        var sampling = Sampling.Of([start, start.AddDays(7), start.AddDays(14), start.AddDays(700), start.AddDays(707)]);
        Assert.Equal([0, 1, 3], sampling.Starts);
        Assert.Equal((7 / 365.25, 1), (sampling.Years, sampling.Gaps));
    }

    // Two correlated paths by Euler steps far shorter than the sampling interval.
    private static PriceSeries[] Simulate(StandardProcess process, int days)
    {
        const int Rows = 20_000, Parts = 30;
        var noise = new Normal(new Random(5));
        double step = days / 365.25 / Parts;
        double[] now = [50, 50];
        double[][] paths = [new double[Rows], new double[Rows]];
        for (int i = 0; i < Rows * Parts; i++)
        {
            double common = noise.Sample();
            for (int a = 0; a < 2; a++)
            {
                double shock = a == 0 ? common : (0.6 * common) + (0.8 * noise.Sample());
                paths[a][i / Parts] = now[a] += (process.DriftAt(now[a]) * step) + (process.VolatilityAt(now[a]) * Math.Sqrt(step) * shock);
            }
        }

        DateTime[] dates = [.. Enumerable.Range(0, Rows).Select(i => new DateTime(1000, 1, 1).AddDays(i * days))];
        return [new("A", dates, paths[0]), new("B", dates, paths[1])];
    }
}
