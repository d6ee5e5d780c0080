using System.Runtime.ExceptionServices;
using Microsoft.Extensions.ObjectPool;

namespace Semiclassical.Hpc;

/// <summary>
/// Shares a batch's chunks between the caller and the thread pool. Unlike a parallel loop it allocates nothing, and never
/// waits for a helper that has not started. The chunks are fixed, so the results do not depend on who takes which.
/// </summary>
internal sealed class BatchRunner
{
    private readonly DefaultObjectPool<BatchWorker> workers;
    private readonly DefaultObjectPool<Job> jobs;
    private readonly int chunk;

    public BatchRunner(Solver solver) =>
        (workers, jobs, chunk) = (new(new Factory<BatchWorker>(() => BatchWorker.For(solver))), new(new Factory<Job>(() => new(this))), BatchWorker.ChunkFor(solver));

    public void Run(in Batch batch, int threads) => jobs.Get().Run(batch, threads);

    private sealed class Job(BatchRunner runner) : IThreadPoolWorkItem
    {
        private Batch batch;
        private int chunks, taken, unfinished, users;
        private volatile Exception? fault;

        public void Run(in Batch states, int threads)
        {
            chunks = (int)((states.States + (long)runner.chunk - 1) / runner.chunk);
            int helpers = Math.Max(Math.Min(threads, chunks) - 1, 0);
            (batch, taken, unfinished, users, fault) = (states, 0, chunks, helpers + 2, null);
            for (int i = 0; i < helpers; i++)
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
            BatchWorker? worker = null;
            for (int index; (index = Interlocked.Increment(ref taken) - 1) < chunks; Interlocked.Decrement(ref unfinished))
            {
                try
                {
                    (worker ??= runner.workers.Get()).Solve(batch, index * runner.chunk, (int)Math.Min((index + 1L) * runner.chunk, batch.States));
                }
                catch (OutOfMemoryException exhausted)
                {
                    // On a pool thread it would end the process.
                    (fault, worker) = (exhausted, null);
                }
            }

            if (worker is not null)
            {
                runner.workers.Return(worker);
            }

            Leave();
        }

        // A helper may start after the batch has ended, so the last to leave returns the job.
        private void Leave()
        {
            if (Interlocked.Decrement(ref users) == 0)
            {
                runner.jobs.Return(this);
            }
        }
    }
}
