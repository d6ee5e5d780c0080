namespace Semiclassical.Hpc.Tests;

public class FactorFormTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 7, 3)]
    [InlineData(37, 5, 5)]
    [InlineData(130, 19, 19)]
    public void It_multiplies_and_solves_as_the_full_matrix_does(int count, int factors, int rank)
    {
        var random = new Random(count);
        var arena = new Arena();
        double[] Draw(double low) => [.. Enumerable.Range(0, count).Select(_ => low + random.NextDouble())];
        double[] own = Draw(0.1);
        double[][] given = [.. Enumerable.Range(0, factors).Select(_ => Draw(-0.3))];
        Matrix loadings = arena.Matrix(factors, count);
        for (int factor = 0; factor < factors; factor++)
        {
            given[factor].CopyTo(loadings[factor].Span);
        }

        var form = new FactorForm(arena, own, loadings);
        (Row x, Row product, Row back) = (arena.Row(Draw(-0.5)), arena.Row(count), arena.Row(count));
        form.Multiply(x, product);
        form.Solve(product, back);
        Assert.Equal(rank, form.Rank);
        for (int i = 0; i < count; i++)
        {
            double shared = given.Sum(factor => factor[i] * factor.Select((loading, j) => loading * x[j]).Sum());
            Assert.Equal((own[i] * x[i]) + shared, product[i], 1e-12);
            Assert.Equal(x[i], back[i], 1e-11);
        }

        GC.KeepAlive(arena);
    }
}
