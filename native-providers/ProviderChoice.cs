using System.Collections.Concurrent;
using System.Diagnostics;
using System.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Turns a requested provider into kernels.</summary>
internal static class ProviderChoice
{
    // Below this the managed kernels measure fastest, so no library is even loaded.
    private const int SmallestRace = 64;
    private const int LargestRace = 512;

    // A near tie goes to the managed kernels, so that noise seldom changes the choice.
    private const double Handicap = 1.15;

    private static readonly ConcurrentDictionary<int, LinearAlgebra> Winners = new();

    /// <summary>The provider asked for. One that will not load is an error, never a silent fallback.</summary>
    public static LinearAlgebra For(Provider provider, int assets) => provider switch
    {
        Provider.Auto when assets >= SmallestRace => Fastest(Math.Min(assets, LargestRace)),
        Provider.Auto or Provider.Managed => LinearAlgebra.Managed,
        _ => Load(provider),
    };

    private static BlasAlgebra Load(Provider provider)
    {
        BlasSearch search = BlasSearch.For(provider);
        string name = provider.ToString().ToLowerInvariant();
        return new(search.Library ?? throw Require.Invalid($"solver.provider: {name} will not load: {search.Failure}"));
    }

    // One race serves all the sizes between two powers of two.
    private static LinearAlgebra Fastest(int size) => Winners.GetOrAdd(BitOperations.Log2((uint)size), _ => Race(size));

    private static LinearAlgebra Race(int size)
    {
        var entrants = new List<LinearAlgebra> { LinearAlgebra.Managed };
        foreach (Provider provider in (Provider[])[Provider.Mkl, Provider.OpenBlas])
        {
            // A library that makes threads take turns could win here, and then hold a batch to one core.
            if (BlasSearch.For(provider).Library is { IsConcurrent: true } library)
            {
                entrants.Add(new BlasAlgebra(library));
            }
        }

        double Score(LinearAlgebra algebra) => StepTime(algebra, size) * (algebra is BlasAlgebra ? Handicap : 1);
        return entrants.Count == 1 ? LinearAlgebra.Managed : entrants.MinBy(Score)!;
    }

    // The best of three runs of the kernels in one step of the sweep.
    private static long StepTime(LinearAlgebra algebra, int size)
    {
        var arena = new Arena();
        Matrix first = arena.Matrix(size, size);
        Matrix second = arena.Matrix(size, size);
        Matrix third = arena.Matrix(size, size);
        long best = long.MaxValue;
        for (int run = 0; run < 3; run++)
        {
            first.SetIdentity();
            second.SetIdentity();
            long began = Stopwatch.GetTimestamp();
            algebra.SolvePositiveDefinite(first, second);
            algebra.MultiplySymmetric(first, second, third);
            algebra.Multiply(second, third, first);
            algebra.MultiplySymmetric(first, second, third);
            best = Math.Min(best, Stopwatch.GetTimestamp() - began);
        }

        GC.KeepAlive(arena);
        return best;
    }
}
