namespace Semiclassical.Hpc.Tests;

/// <summary>A built-in process, written as a user would write it.</summary>
internal sealed record Rewritten(StandardProcess Process) : IProcessDynamics
{
    public static SeparableModel Model(MarketModel model, Func<int, bool> chosen)
    {
        var original = (SeparableModel)model;
        Asset Rewrite(Asset asset, int i) => chosen(i) ? asset with { Process = PriceProcess.Custom(new Rewritten((StandardProcess)asset.Process)) } : asset;
        return new([.. original.Assets.Select(Rewrite)], original.CorrelationMatrix);
    }

    public T Drift<T>(T price)
        where T : IScalar<T> =>
        Process.Kind == ProcessKind.ExponentialOu ? Process.Speed * T.Log(Process.Level / price) * price : (Process.Drift * price) + (Process.Speed * (Process.Level - price));

    public T Volatility<T>(T price)
        where T : IScalar<T> => Process.Volatility * T.Pow(price, Process.Elasticity);
}

/// <summary>A built-in model as a general one. Its root of the covariance is the symmetric one, split over twice as many factors.</summary>
internal sealed record Generalised(MarketModel Model) : IMarketDynamics
{
    public int Factors => 2 * Model.Count;

    public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
        where T : IScalar<T>
    {
        for (int i = 0; i < prices.Length; i++)
        {
            if (Model is not LinearModel linear)
            {
                drift[i] = Process(i).Drift(prices[i]);
                continue;
            }

            drift[i] = linear.Intercept[i];
            for (int j = 0; j < prices.Length; j++)
            {
                drift[i] -= linear.Reversion(i, j) * (linear.IsLogarithmic ? T.Log(prices[j]) : prices[j]);
            }

            drift[i] *= linear.IsLogarithmic ? prices[i] : 1;
        }
    }

    public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
        where T : IScalar<T>
    {
        var eigen = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray((Model as LinearModel)?.CovarianceMatrix ?? ((SeparableModel)Model).CorrelationMatrix).Evd();
        var root = eigen.EigenVectors * eigen.D.PointwiseSqrt() * eigen.EigenVectors.Transpose();
        for (int i = 0; i < prices.Length; i++)
        {
            T scale = Model is LinearModel linear ? linear.IsLogarithmic ? prices[i] : 1 : Process(i).Volatility(prices[i]);
            for (int j = 0; j < prices.Length; j++)
            {
                // The split turns with the prices, which must leave the covariance alone.
                diffusion[i, 2 * j] = root[i, j] * scale * T.Cos(0.01 * prices[j]);
                diffusion[i, (2 * j) + 1] = root[i, j] * scale * T.Sin(0.01 * prices[j]);
            }
        }
    }

    private Rewritten Process(int asset) => new((StandardProcess)((SeparableModel)Model).Assets[asset].Process);
}
