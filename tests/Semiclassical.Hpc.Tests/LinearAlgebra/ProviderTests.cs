namespace Semiclassical.Hpc.Tests;

public class ProviderTests
{
    [Fact]
    public void A_library_that_will_not_load_is_named_with_its_variable()
    {
        string absent = Path.Combine(AppContext.BaseDirectory, "absent-library");
        BlasSearch search = BlasSearch.Run(Provider.OpenBlas, absent);
        Assert.Null(search.Library);
        Assert.Contains(absent, search.Failure);
        Assert.Contains("SEMICLASSICAL_OPENBLAS_PATH", search.Failure);
    }

    [SkippableFact]
    public void Another_library_cannot_pass_as_mkl()
    {
        Providers.Require(Provider.OpenBlas);
        Assert.Contains("does not export MKL_", BlasSearch.Run(Provider.Mkl, BlasSearch.For(Provider.OpenBlas).Library!.Path).Failure);
    }

    [SkippableTheory]
    [InlineData(Provider.Mkl)]
    [InlineData(Provider.OpenBlas)]
    public void A_native_solve_reports_its_provider_and_allocates_nothing(Provider provider)
    {
        Providers.Require(provider);
        Problem problem = Cases.Load("standard-10");
        Solver solver = problem.CreateSolver(new() { Provider = provider });
        double[] holdings = new double[10];
        Assert.Equal(provider, solver.Solve(0, problem.State.Prices, 1e6, holdings).Provider);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(0, problem.State.Prices, 1e6, holdings);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
