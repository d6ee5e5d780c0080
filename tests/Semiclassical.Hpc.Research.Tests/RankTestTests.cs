using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Short forms of the stress command `rank`.</summary>
public class RankTestTests
{
    [Fact]
    public void A_shared_volatile_spell_fools_the_asymptotic_test_and_not_the_bootstrap()
    {
        var seeds = new Random(5);
        PriceSeries[][] panels =
            [.. Enumerable.Range(0, 40).Select(_ => SimulatedRelations.Draw(15, pairs: 0, rows: 500, hasSpell: true, seeds.Next()))];
        int Findings(FitOptions options) => panels.Count(series => new ModelFit(series, options, []).Linear!.Relations.Count > 0);
        Assert.InRange(Findings(new("log-linear")), 0, 2);
        Assert.InRange(Findings(Paths.LeastSquares("log-linear")), 30, 40);
    }

    [Fact]
    public void Closes_at_different_hours_make_no_relation_and_hide_no_true_one()
    {
        LinearFit[] Fits(int pairs, FitOptions options) =>
        [
            .. Enumerable.Range(0, 30).Select(seed => SimulatedRelations.DrawAtDifferentHours(4, pairs, rows: 1000, correlation: 0.8, seed))
                .Select(series => new ModelFit(series, options, []).Linear!),
        ];

        Assert.InRange(Fits(pairs: 0, new("log-linear")).Count(fit => fit.Relations.Count > 0), 0, 2);
        Assert.InRange(Fits(pairs: 0, Paths.LeastSquares("log-linear")).Count(fit => fit.Relations.Count > 0), 8, 30);

        // The first two assets are the pair.
        static bool IsThePair(double[] weights) => Math.Abs(weights[0] + weights[1]) < 0.3 && weights[2..].All(weight => Math.Abs(weight) < 0.3);
        Assert.InRange(Fits(pairs: 1, new("log-linear")).Count(fit => fit.Relations is [var only] && IsThePair(only.PlainWeights)), 25, 30);
    }

    [Fact]
    public void A_relation_among_closes_at_different_hours_comes_with_a_warning()
    {
        var warnings = new List<string>();
        _ = new ModelFit(SimulatedRelations.DrawAtDifferentHours(2, pairs: 1, rows: 1500, correlation: 0.8, seed: 1), new("log-linear"), warnings);
        Assert.Contains(warnings, warning => warning.Contains("--delay 1"));
    }

    [Fact]
    public void Prices_of_one_hour_are_tested_without_lags()
    {
        IEnumerable<PriceSeries[]> panels = Enumerable.Range(0, 40).Select(seed => SimulatedRelations.Draw(4, pairs: 1, rows: 500, hasSpell: true, seed));
        Assert.InRange(panels.Count(series => new ModelFit(series, new("log-linear"), []).Linear!.Groups[0].LagCount > 0), 0, 2);
    }

    [Fact]
    public void Named_pairs_are_found_among_many_assets_and_touch_no_others()
    {
        PriceSeries[] series = SimulatedRelations.Draw(60, pairs: 5, rows: 1000, hasSpell: false, seed: 1);
        LinearFit fit = new ModelFit(series, new("log-linear") { Groups = SimulatedRelations.Pairs(6) }, []).Linear!;
        Assert.Equal([1, 1, 1, 1, 1, 0], fit.Groups.Select(group => group.Relations.Count));
        Assert.Equal(SimulatedRelations.PairSpeed, fit.HalfLives.Average(years => Math.Log(2) / years), 4.0);
        Assert.All(
            Enumerable.Range(2, 58),
            other => Assert.Equal(0, Math.Abs(fit.Model.Reversion(1, other)) + Math.Abs(fit.Model.Reversion(other, 1))));
    }

    [Fact]
    public void A_relation_that_is_forced_on_noise_is_shrunk()
    {
        PriceSeries[] walks = SimulatedRelations.Draw(10, pairs: 0, rows: 500, hasSpell: false, seed: 2);
        double Speed(FitOptions options) => 1 / new ModelFit(walks, options with { Rank = 1 }, []).Linear!.HalfLives[0];
        Assert.InRange(Speed(new("log-linear")) / Speed(Paths.LeastSquares("log-linear")), 0, 0.3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(40)]
    public void The_eigenvalues_agree_with_math_net(int size)
    {
        Matrix<double> factor = CreateMatrix.Random<double>(size, (size + 1) / 2, seed: size) / size;
        Matrix<double> matrix = factor.TransposeAndMultiply(factor);
        IEnumerable<double> expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order();
        Assert.Equal(expected, Eigenvalues.OfSymmetric(matrix.ToRowArrays()).Order(), (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
