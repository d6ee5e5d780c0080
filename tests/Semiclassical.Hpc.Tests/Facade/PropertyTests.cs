using CsCheck;

namespace Semiclassical.Hpc.Tests;

/// <summary>Laws that any correct solver obeys, on seeded random books.</summary>
public class PropertyTests
{
    // The generator favours round numbers, and at a price of exactly 100 there may be no holding to compare.
    private static readonly Gen<Holding> Holdings = Gen.Select(
        Gen.Int[0, 5], Gen.Double[0.3, 6], Gen.Double[0.1, 0.3], Gen.Double[0.4, 1.3], Gen.Double[75, 130], Gen.Double[-0.9, 0.9],
        (kind, speed, volatility, elasticity, price, loading) => new Holding((ProcessKind)kind, speed, volatility, elasticity, price + 0.01, loading));

    private static readonly Gen<Book> Books = Gen.Select(
        Holdings.Array[1, 9], Gen.Double[1.1, 20], Gen.Double[0.05, 2], Gen.Double[0, 0.05], (assets, gamma, horizon, rate) => new Book(assets, Utility.Crra(gamma), horizon, rate));

    [Fact]
    public void Reordering_the_assets_reorders_the_holdings() =>
        ForAll(book => Measure.Close(book.Solve().Holdings.Reverse(), (book with { Assets = [.. Enumerable.Reverse(book.Assets)] }).Solve().Holdings, 2e-6));

    [Fact]
    public void The_unit_of_price_changes_nothing_real() => ForAll(book => Same(book.Solve(), (book with { PriceUnit = i => i % 2 == 0 ? 1e4 : 1e-3 }).Solve()));

    [Fact]
    public void The_unit_of_time_changes_nothing_real() => ForAll(book => Assert.All([1 / 525_960.0, 100], unit => Same(book.Solve(), (book with { TimeUnit = unit }).Solve())));

    [Fact]
    public void Crra_holdings_scale_with_wealth() => ForAll(book => Measure.Close(book.Solve().Holdings.Select(held => 37 * held), (book with { Wealth = 37 }).Solve().Holdings, 1e-13));

    [Fact]
    public void Uncorrelated_assets_solve_as_they_do_alone() => ForAll(book =>
    {
        Solution together = (book with { Assets = [.. book.Assets.Select(asset => asset with { Loading = 0 })] }).Solve();
        Solution[] alone = [.. book.Assets.Select(asset => (book with { Assets = [asset] }).Solve())];
        Measure.Close(alone.Select(one => one.Holdings[0]), together.Holdings, 2e-6);
        Assert.Equal(alone.Sum(one => one.S1!.Value), together.S1!.Value, 2e-6 * alone.Sum(one => 1 - one.S0!.Value + Math.Abs(one.S1!.Value)));
    });

    [Fact]
    public void Hara_tends_to_crra_cara_and_log() => ForAll(book =>
    {
        void Near(Utility limit, Utility hara) => Measure.Close((book with { Utility = limit }).Solve().Holdings, (book with { Utility = hara }).Solve().Holdings, 1e-5);
        Near(book.Utility, Utility.Hara(1e-9, 2, book.Utility.Gamma));
        Near(Utility.Cara(3), Utility.Hara(1, 3, 1e10));
        Near(Utility.Log, Utility.Hara(0, 1, 1 + 1e-9));
    });

    [Fact]
    public void Warm_equals_cold() => ForAll(book =>
    {
        Solver solver = book.Solver();
        Workspace workspace = solver.CreateWorkspace();
        double[] holdings = new double[book.Assets.Length];
        foreach (double move in new[] { 0, 1e-4, 1e-3, 1e-2, 0.1 })
        {
            double[] prices = [.. book.Assets.Select(asset => asset.Price * (1 + (move * asset.Loading)))];
            workspace.Solve(move * book.Horizon, prices, 1, holdings);
            Measure.Close(solver.Solve(new MarketState(move * book.Horizon, prices, 1)).Holdings, holdings, 2e-6);
        }
    });

    [SkippableTheory]
    [InlineData(Provider.Mkl)]
    [InlineData(Provider.OpenBlas)]
    public void The_providers_agree(Provider provider)
    {
        Providers.Require(provider);

        // At this tolerance the managed kernels keep to double precision, as the libraries always do.
        ForAll(drawn =>
        {
            Book book = drawn with { Tolerance = 1e-7 };
            Measure.Close(book.Solve().Holdings, (book with { Provider = provider }).Solve().Holdings, 1e-8);
        });
    }

    // A fixed stream, so that a failure repeats.
    private static void ForAll(Action<Book> law)
    {
        var stream = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, 100).Select(index => Books.Generate(stream, null, out _)), law);
    }

    private static void Same(Solution expected, Solution actual)
    {
        // The tolerance is relative to the largest holding in units, and so depends a little on the units.
        Measure.Close(expected.Weights, actual.Weights, 1e-5);
        Assert.Equal(expected.S0!.Value + expected.S1!.Value, actual.S0!.Value + actual.S1!.Value, 2e-6 * (1 - expected.S0.Value + Math.Abs(expected.S1.Value)));
    }

    private sealed record Holding(ProcessKind Kind, double Speed, double Volatility, double Elasticity, double Price, double Loading)
    {
        public StandardProcess Process(double priceUnit, double timeUnit)
        {
            double level = 100 * priceUnit, speed = Speed * timeUnit;
            double Scale(double elasticity) => Volatility * Math.Sqrt(timeUnit) * Math.Pow(level, 1 - elasticity);
            return Kind switch
            {
                ProcessKind.Lognormal => PriceProcess.Lognormal(speed / 40, Scale(1)),
                ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(speed, level, Scale(0)),
                ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(speed, level, Scale(1)),
                ProcessKind.Cir => PriceProcess.Cir(speed, level, Scale(0.5)),
                ProcessKind.Cev => PriceProcess.Cev(speed / 40, Scale(Elasticity), Elasticity),
                _ => PriceProcess.Ckls(speed, level, Scale(Elasticity), Elasticity),
            };
        }
    }

    private sealed record Book(Holding[] Assets, Utility Utility, double Horizon, double Rate, double Wealth = 1, double TimeUnit = 1, Provider Provider = Provider.Managed)
    {
        public double Tolerance { get; init; } = 1e-6;

        public Func<int, double> PriceUnit { get; init; } = _ => 1;

        public Solver Solver()
        {
            double[,] correlation = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(Assets.Length, Assets.Length, (i, j) => i == j ? 1 : Assets[i].Loading * Assets[j].Loading).ToArray();
            var model = new SeparableModel([.. Assets.Select((asset, i) => new Asset($"A{i}", asset.Process(PriceUnit(i), TimeUnit)))], correlation);
            return new(model, Utility, Horizon / TimeUnit, Rate * TimeUnit, new() { Provider = Provider, Tolerance = Tolerance });
        }

        public Solution Solve() => Solver().Solve(new MarketState(0, [.. Assets.Select((asset, i) => asset.Price * PriceUnit(i))], Wealth));
    }
}
