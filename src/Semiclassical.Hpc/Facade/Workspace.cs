using Semiclassical.Hpc.Facade;
using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc;

/// <summary>
/// One thread's scratch for a <see cref="Solver"/>. Each solve starts from the last, and after warm-up allocates nothing.
/// A call made while another thread is using it changes nothing, and reports <see cref="SolveStatus.Busy"/>.
/// </summary>
public sealed class Workspace
{
    private readonly WriterGuard guard = new();

    internal Workspace(Policy policy) => Inner = new PolicySolver(policy);

    internal PolicySolver Inner { get; }

    /// <summary>Solves into the caller's span, one entry an asset. It is written only if the solve converges.</summary>
    public SolveSummary Solve(
        double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        if (!guard.TryEnter())
        {
            return SolveSummary.Busy;
        }

        try
        {
            return Inner.Solve(time, prices, wealth, holdings, cancellation);
        }
        finally
        {
            guard.Leave();
        }
    }

    /// <summary>Forgets all that came from earlier prices and times, so that the next solve is cold.</summary>
    /// <exception cref="InvalidOperationException">Another thread is using the workspace.</exception>
    public void Reset()
    {
        guard.Enter();
        Inner.Reset();
        guard.Leave();
    }

    /// <summary>A copy of the full result of the last solve.</summary>
    public Solution GetSolution() => guard.Read(Inner, solver => new Solution(solver), Solution.Busy);

    /// <summary>Copies one part of the last solve's result, allocating nothing.</summary>
    /// <remarks>A factor model's values and Hessian are the exception: each takes another solve, whose room is made when first read.</remarks>
    /// <returns>
    /// <see cref="SolveStatus.Converged"/> if the values were written; <see cref="SolveStatus.NotConverged"/> if the last solve did not
    /// produce that part; <see cref="SolveStatus.InvalidInput"/> for a wrong length or an unknown part; or <see cref="SolveStatus.Busy"/>.
    /// </returns>
    public SolveStatus Read(SolutionPart part, Span<double> values)
    {
        if (!guard.TryEnter())
        {
            return SolveStatus.Busy;
        }

        try
        {
            return new SolutionReader(Inner).Read(part, values);
        }
        finally
        {
            guard.Leave();
        }
    }
}
