using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Tests;

/// <summary>Debian's three builds of OpenBLAS, each loaded from its own folder. The tests watch a count that the process shares, so they run alone.</summary>
[CollectionDefinition(nameof(OpenBlasBuildTests), DisableParallelization = true)]
[Collection(nameof(OpenBlasBuildTests))]
public class OpenBlasBuildTests
{
    private const int Size = 136;

    [SkippableTheory]
    [InlineData("pthread", true)]
    [InlineData("openmp", true)]
    [InlineData("serial", false)]
    public unsafe void Every_build_is_right_from_more_threads_than_it_has_buffers(string build, bool concurrent)
    {
        string path = $"/usr/lib/{(RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64")}-linux-gnu/openblas-{build}/libopenblas.so.0";
        Skip.IfNot(File.Exists(path), $"libopenblas0-{build} is not installed");

        // The builds share a name, so the usual search must be made before one of them is loaded by its path.
        BlasSearch.For(Provider.OpenBlas);
        BlasLibrary library = BlasSearch.Run(Provider.OpenBlas, path).Library!;
        var threadCount = (delegate* unmanaged<int>)NativeLibrary.GetExport(NativeLibrary.Load(path), "openblas_get_num_threads");
        int before = threadCount();

        double[] errors = new double[160];
        using var start = new Barrier(errors.Length);
        Thread[] threads = [.. errors.Select((_, seed) => new Thread(() => errors[seed] = WorstError(new BlasAlgebra(library), seed, start)))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        Assert.All(errors, error => Assert.InRange(error, 0, 1e-10));
        Assert.Equal(concurrent, library.IsConcurrent);
        Assert.Equal(before, threadCount());
    }

    // Multiplies a random x by a positive definite matrix, and solves to get x back.
    private static double WorstError(BlasAlgebra algebra, int seed, Barrier start)
    {
        var random = new Random(seed);
        var arena = new Arena();
        Matrix a = arena.Matrix(Size, Size);
        Matrix x = arena.Matrix(Size, Size);
        Matrix b = arena.Matrix(Size, Size);
        (int Row, int Column)[] cells = [.. Enumerable.Range(0, Size * Size).Select(at => Math.DivRem(at, Size))];
        double worst = 0;
        start.SignalAndWait();
        for (int round = 0; round < 4; round++)
        {
            foreach ((int i, int j) in cells)
            {
                a[i, j] = Math.ScaleB(1, -Math.Abs(i - j));
                x[i, j] = random.NextDouble();
            }

            algebra.Multiply(a, x, b);
            algebra.SolvePositiveDefinite(a, b);
            foreach ((int i, int j) in cells)
            {
                worst = Math.Max(worst, Math.Abs(b[i, j] - x[i, j]));
            }
        }

        GC.KeepAlive(arena);
        return worst;
    }
}
