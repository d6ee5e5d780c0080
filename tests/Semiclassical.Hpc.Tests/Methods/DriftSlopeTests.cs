namespace Semiclassical.Hpc.Tests;

public class DriftSlopeTests
{
    [Theory]
    [InlineData("mixed-cara-rate-6", "built-in")]
    [InlineData("standard-10", "custom")]
    [InlineData("linear-4", "built-in")]
    [InlineData("log-linear-5", "built-in")]
    [InlineData("yields-5", "general")]
    public void The_slopes_match_differences_of_the_excess_drift_and_the_scale(string name, string form)
    {
        const double Bump = 1e-4;
        Problem problem = Cases.Load(name);
        MarketModel model = form switch
        {
            "custom" => Rewritten.Model(problem.Model, i => i % 2 == 0),
            "general" => new GeneralModel(problem.Model.AssetNames, new Generalised(problem.Model)).WithYields(problem.Model.Yields),
            _ => problem.Model,
        };
        var expander = new Expander(new ValueFunction(new Investment(model, problem.Utility, problem.Horizon, problem.Rate), new()));
        int n = model.Count;
        var arena = new Arena();
        Matrix sharpeSlope = arena.Matrix(n, n);
        Matrix scaleSlope = arena.Matrix(n, n);
        expander.Expand(problem.State.Time, problem.State.Prices, default);
        new LocalDrift(expander.Value).WriteSlopes(expander.Point, sharpeSlope, scaleSlope);
        double[] inverseScale = expander.Point.InverseScale.ToArray();

        (double Sharpe, double LogScale) Moved(int asset, int moved, double move)
        {
            double[] prices = problem.State.Prices.ToArray();
            prices[moved] += move / inverseScale[moved];
            expander.Expand(problem.Horizon, prices, default);
            double sharpe = Rows<Lanes128>.Dot(expander.Covariance[asset], expander.Point.Myopic);
            double growth = inverseScale[asset] / expander.Point.InverseScale[asset];
            return (sharpe, Math.Log(growth));
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                var up = Moved(i, j, Bump);
                var down = Moved(i, j, -Bump);
                Assert.Equal((up.Sharpe - down.Sharpe) / (2 * Bump), sharpeSlope[i, j], 1e-6);
                Assert.Equal((up.LogScale - down.LogScale) / (2 * Bump), scaleSlope[i, j], 1e-6);
            }
        }

        GC.KeepAlive(arena);
    }
}
