using BenchmarkDotNet.Attributes;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Each provider that loads. The two kernels that work in place are timed with the copy of their input.</summary>
[MemoryDiagnoser]
public class MatrixKernels
{
    private readonly Arena arena = new();
    private LinearAlgebra algebra = null!;
    private Matrix positive, factor, result;

    public static IEnumerable<Provider> Available => new[] { Provider.Mkl, Provider.OpenBlas }.Where(provider => BlasSearch.For(provider).Library is not null).Prepend(Provider.Managed);

    [Params(10, 20, 50, 200)]
    public int Size { get; set; }

    [ParamsSource(nameof(Available))]
    public Provider Provider { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (algebra, positive, factor, result) = (ProviderChoice.For(Provider, Size), arena.Matrix(Books.Correlation(Size)), arena.Matrix(Books.Correlation(Size)), arena.Matrix(Size, Size));
        algebra.Cholesky(factor);
    }

    [Benchmark]
    public void Product() => algebra.Multiply(positive, positive, result);

    [Benchmark]
    public bool Cholesky()
    {
        Refill();
        return algebra.Cholesky(result);
    }

    [Benchmark]
    public void Triangular()
    {
        Refill();
        algebra.SolveTriangular(factor, result, transposed: true);
    }

    private unsafe void Refill() => new Span<double>(positive.Data, Size * positive.Stride).CopyTo(new Span<double>(result.Data, Size * result.Stride));
}
