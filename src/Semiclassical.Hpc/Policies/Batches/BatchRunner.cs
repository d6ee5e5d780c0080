using System.Runtime.ExceptionServices;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Shares a batch's chunks between the caller and the thread pool. Unlike a parallel loop it allocates nothing, and never
/// waits for a pool thread that has not started. The chunks are fixed, so the results do not depend on who takes which.
/// </summary>
internal sealed class BatchRunner
{
    private readonly Pool<BatchWorker> workers;
    private readonly Pool<Job> jobs;
    private readonly int chunkSize;

    public BatchRunner(Func<BatchWorker> createWorker, int chunkSize)
    {
        this.chunkSize = chunkSize;
        workers = new(createWorker);
        jobs = new(() => new(this));
    }

    /// <summary>Whatever a worker throws, on any thread, is thrown here once the batch has ended.</summary>
    public void Run(in Batch batch, int threads)
    {
        Pool<Job>.Slot slot = jobs.Rent();
        slot.Value.Run(batch, threads, slot);
    }

    private sealed class Job(BatchRunner runner) : IThreadPoolWorkItem
    {
        private Batch batch;
        private IDisposable? lease;
        private int chunks;
        private int taken;
        private int unfinished;
        private int users;
        private volatile Exception? fault;

        public void Run(in Batch states, int threads, IDisposable slot)
        {
            batch = states;
            lease = slot;
            chunks = (int)((states.States + (long)runner.chunkSize - 1) / runner.chunkSize);
            taken = 0;
            unfinished = chunks;
            fault = null;

            // The caller counts twice: once as a worker, and once while it waits.
            int poolThreads = Math.Max(Math.Min(threads, chunks) - 1, 0);
            users = poolThreads + 2;
            for (int i = 0; i < poolThreads; i++)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }

            Execute();
            for (SpinWait wait = default; Volatile.Read(ref unfinished) > 0;)
            {
                wait.SpinOnce(sleep1Threshold: 2000);
            }

            Exception? failure = fault;
            Leave();
            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        public void Execute()
        {
            Pool<BatchWorker>.Slot? worker = null;
            for (int chunk; (chunk = Interlocked.Increment(ref taken) - 1) < chunks; Interlocked.Decrement(ref unfinished))
            {
                try
                {
                    worker ??= runner.workers.Rent();
                    worker.Value.Solve(batch, chunk * runner.chunkSize, (int)Math.Min((chunk + 1L) * runner.chunkSize, batch.States));
                }
                catch (Exception failure)
                {
                    // On a pool thread it would end the process.
                    fault = failure;
                }
            }

            worker?.Dispose();
            Leave();
        }

        // A pool thread may start after the batch has ended, so the last to leave returns the job.
        private void Leave()
        {
            if (Interlocked.Decrement(ref users) == 0)
            {
                lease?.Dispose();
            }
        }
    }
}
