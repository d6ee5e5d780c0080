namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Keeps a call into a native library on the calling thread, and safe beside calls from other threads.
/// Each kind of build needs its own means, and has its own subclass.
/// </summary>
internal abstract unsafe class BlasThreading
{
    // OpenBLAS has work buffers for 50 callers, or for twice its most threads, and ends the process when they run out.
    // Its own threads hold up to half of them.
    private const int FewestCallers = 25;

    private enum OpenBlasBuild
    {
        Serial = 0,
        Pthreads = 1,
        OpenMP = 2,
    }

    /// <summary>Whether calls from several threads run side by side, rather than in turn.</summary>
    public virtual bool IsConcurrent => true;

    /// <param name="export">Finds a function that the library must have.</param>
    public static BlasThreading ForMkl(Func<string, nint> export) => new LocalCount(export("MKL_Set_Num_Threads_Local"));

    /// <param name="optional">Finds a function in the library or in those that it links, or gives 0.</param>
    /// <param name="configuration">The text of openblas_get_config.</param>
    public static BlasThreading ForOpenBlas(Func<string, nint> optional, string configuration)
    {
        var parallel = (delegate* unmanaged<OpenBlasBuild>)optional("openblas_get_parallel");
        OpenBlasBuild build = parallel == null ? OpenBlasBuild.Serial : parallel();
        (nint get, nint set) = build == OpenBlasBuild.OpenMP
            ? (optional("omp_get_max_threads"), optional("omp_set_num_threads"))
            : (optional("openblas_get_num_threads"), optional("openblas_set_num_threads"));

        // A serial build shares its buffers with no lock, unless it was made with USE_LOCKING, which it does not report.
        if (build == OpenBlasBuild.Serial || get == 0 || set == 0)
        {
            return new Queued(1, null);
        }

        return new Queued(MostCallers(configuration), build == OpenBlasBuild.OpenMP ? new OpenMPCount(get, set) : new ProcessCount(get, set));
    }

    /// <summary>Prepares the calling thread for one call, and returns what <see cref="Leave"/> needs to undo that.</summary>
    public abstract int Enter();

    public abstract void Leave(int previous);

    private static int MostCallers(string configuration)
    {
        const string Key = "MAX_THREADS=";
        string? setting = configuration.Split(' ').FirstOrDefault(word => word.StartsWith(Key, StringComparison.Ordinal));
        return int.TryParse(setting?[Key.Length..], out int most) ? Math.Max(most, FewestCallers) : FewestCallers;
    }

    /// <summary>MKL has a thread count for each calling thread, and returns the old one as it is set.</summary>
    private sealed class LocalCount(nint exchange) : BlasThreading
    {
        public override int Enter() => ((delegate* unmanaged<int, int>)exchange)(1);

        public override void Leave(int previous) => ((delegate* unmanaged<int, int>)exchange)(previous);
    }

    /// <summary>An OpenMP build obeys the calling thread's OpenMP count. Its own setter frees buffers that other calls are using.</summary>
    private sealed class OpenMPCount(nint get, nint set) : BlasThreading
    {
        public override int Enter()
        {
            int previous = ((delegate* unmanaged<int>)get)();
            ((delegate* unmanaged<int, void>)set)(1);
            return previous;
        }

        public override void Leave(int previous) => ((delegate* unmanaged<int, void>)set)(previous);
    }

    /// <summary>A pthreads build has one count for the process. The first call in sets it to 1, and the last call out puts it back.</summary>
    private sealed class ProcessCount(nint get, nint set) : BlasThreading
    {
        private readonly Lock gate = new();
        private int callers;
        private int hostCount;

        public override int Enter()
        {
            lock (gate)
            {
                if (callers++ == 0)
                {
                    hostCount = ((delegate* unmanaged<int>)get)();
                    Set(1);
                }

                return 0;
            }
        }

        public override void Leave(int previous)
        {
            lock (gate)
            {
                if (--callers == 0)
                {
                    Set(hostCount);
                }
            }
        }

        private void Set(int count)
        {
            if (hostCount != 1)
            {
                ((delegate* unmanaged<int, void>)set)(count);
            }
        }
    }

    /// <summary>Lets only so many calls run at once. The rest wait.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A library is never unloaded.")]
    private sealed class Queued(int most, BlasThreading? count) : BlasThreading
    {
        private readonly SemaphoreSlim places = new(most);

        public override bool IsConcurrent { get; } = most > 1;

        public override int Enter()
        {
            places.Wait();
            return count?.Enter() ?? 0;
        }

        public override void Leave(int previous)
        {
            count?.Leave(previous);
            places.Release();
        }
    }
}
