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
        BlasLibrary library = Load(build);
        var threadCount = (delegate* unmanaged<int>)Export(library, "openblas_get_num_threads");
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

    // A race shows only now and then, so the means that rule it out are checked as well.
    [SkippableTheory]
    [InlineData("pthread", "openblas_get_num_threads", 2)]
    [InlineData("openmp", "omp_get_max_threads", 2)]
    [InlineData("serial", "openblas_get_num_threads", 1)]
    public unsafe void A_call_gets_one_thread_and_a_serial_build_one_call(string build, string counter, int callsAtOnce)
    {
        BlasLibrary library = Load(build);
        nint threadCount = Export(library, counter);
        int secondCount = 0;
        var second = new Thread(() =>
        {
            using (library.UseOneThread())
            {
                secondCount = ((delegate* unmanaged<int>)threadCount)();
            }
        });

        using (library.UseOneThread())
        {
            second.Start();
            bool gotIn = second.Join(TimeSpan.FromSeconds(callsAtOnce > 1 ? 60 : 0.2));
            Assert.Equal(callsAtOnce > 1, gotIn);
            Assert.Equal(1, ((delegate* unmanaged<int>)threadCount)());
        }

        second.Join();
        Assert.Equal(1, secondCount);
    }

    private static BlasLibrary Load(string build)
    {
        string machine = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string path = $"/usr/lib/{machine}-linux-gnu/openblas-{build}/libopenblas.so.0";
        Skip.IfNot(File.Exists(path), $"libopenblas0-{build} is not installed");

        // The builds share a name, so the usual search must be made before one of them is loaded by its path.
        BlasSearch.For(Provider.OpenBlas);
        return BlasSearch.Run(Provider.OpenBlas, path).Library!;
    }

    private static nint Export(BlasLibrary library, string name) => NativeLibrary.GetExport(NativeLibrary.Load(library.Path), name);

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
