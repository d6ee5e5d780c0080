using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A way to solve the implicit leapfrog equations in price coordinates. With q a step's half momentum and h its length,
/// p = q + (h/2) H_x(x, q), x′ = x + (h/2) (H_p(x, q) + H_p(x′, q)) and p′ = q − (h/2) H_x(x′, q).
/// </summary>
internal abstract class PathScheme
{
    // Lengthening the horizon in stages. The strides are shares of it.
    private const int MostStages = 40;
    private const double FirstStride = 0.25;
    private const double ShortestStride = 1e-3;
    private const double StrideGrowth = 1.5;
    private const double StrideCut = 3;
    private const double StageTolerance = 1e-3;

    /// <summary>Iterations since the caller last cleared them.</summary>
    public int Iterations { get; set; }

    /// <summary>Whether the last path found passes a conjugate point.</summary>
    public bool Indefinite { get; protected set; }

    /// <summary>The family of meshes, or the reason why the scheme cannot serve.</summary>
    public abstract (Mesh Mesh, Outcome? Refusal) Plan(double timeLeft, double fastestRate);

    /// <summary>A node's weight in the integrals along the path.</summary>
    public abstract double Weight(PhasePath path, int node);

    /// <summary>
    /// Solves from the path's guess, and leaves the positions, momenta, Hessians and transitions.
    /// The tolerance is relative to the noise over the horizon.
    /// </summary>
    public abstract bool Solve(PhasePath path, double tolerance, CancellationToken cancellation);

    /// <summary>Solves from the path's guess and, failing that, by lengthening the horizon in stages.</summary>
    public bool Find(PhasePath path, double tolerance, CancellationToken cancellation) =>
        Solve(path, tolerance, cancellation) || SolveInStages(path, tolerance, cancellation);

    private bool SolveInStages(PhasePath path, double tolerance, CancellationToken cancellation)
    {
        path.HoldStill();
        path.Unknowns.CopyTo(path.Checkpoint);
        double reached = 0;
        double length = 1;
        double stride = FirstStride;
        for (int stage = 0; stage < MostStages && reached < 1 && stride > ShortestStride && !cancellation.IsCancellationRequested; stage++)
        {
            double target = Math.Min(1, reached + stride);
            path.Stretch(target / length);
            length = target;
            path.Checkpoint.CopyTo(path.Unknowns);
            if (Solve(path, target < 1 ? Math.Max(tolerance, StageTolerance) : tolerance, cancellation))
            {
                path.Unknowns.CopyTo(path.Checkpoint);
                reached = target;
                stride *= StrideGrowth;
            }
            else
            {
                stride = (target - reached) / StrideCut;
            }
        }

        return reached == 1;
    }
}
