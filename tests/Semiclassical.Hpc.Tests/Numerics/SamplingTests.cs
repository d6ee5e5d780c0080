using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Tests;

public class SamplingTests
{
    private readonly Arena arena = new();

    [Fact]
    public void The_normal_quantile_is_right_into_both_tails()
    {
        double[] tail = [.. Enumerable.Range(0, 256).Select(i => Math.Pow(2, -1 - (i / 8.0)))];
        double[] probabilities = [.. tail, .. tail.Select(probability => 1 - probability)];
        Row values = arena.Row(probabilities);
        NormalQuantile.Apply<Lanes128>(values);
        Assert.All(probabilities, (probability, i) => Assert.Equal(Normal.InvCDF(0, 1, probability), values[i], 1e-7));
    }

    [Fact]
    public void Sobol_points_put_one_in_each_interval_of_every_dimension_and_in_each_square_of_the_first_two()
    {
        Matrix points = Draw(dimensions: 300, first: 0, count: 1024);
        for (int dimension = 0; dimension < points.Rows; dimension++)
        {
            Assert.Equal(1024, points[dimension].ToArray().Select(value => (int)(1024 * value)).Distinct().Count());
        }

        Assert.Equal(1024, Enumerable.Range(0, 1024).Select(i => ((int)(32 * points[0, i]), (int)(32 * points[1, i]))).Distinct().Count());
    }

    [Fact]
    public void A_stream_can_be_taken_up_at_any_point()
    {
        Matrix whole = Draw(dimensions: 40, first: 0, count: 256);
        Matrix part = Draw(dimensions: 40, first: 48, count: 16);
        Assert.All(Enumerable.Range(0, 40), dimension => Assert.Equal(whole[dimension].ToArray()[48..64], part[dimension].ToArray()));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(13)]
    [InlineData(16)]
    public void A_bridge_has_the_covariance_of_Brownian_motion(int steps)
    {
        Matrix normals = arena.Matrix(steps, steps);
        normals.SetIdentity();
        Matrix positions = arena.Matrix(steps + 1, steps);
        new BrownianBridge(steps).Build<Lanes128>(normals, positions);
        for (int later = 0; later <= steps; later++)
        {
            for (int earlier = 0; earlier <= later; earlier++)
            {
                Assert.Equal(earlier, Rows<Lanes128>.Dot(positions[earlier], positions[later]), 1e-12);
            }
        }
    }

    private Matrix Draw(int dimensions, int first, int count)
    {
        var sobol = new SobolPoints(dimensions);
        Matrix points = arena.Matrix(dimensions, count);
        sobol.Seek(seed: 5, stream: 2, first, first + count);
        sobol.Draw(points);
        return points;
    }
}
