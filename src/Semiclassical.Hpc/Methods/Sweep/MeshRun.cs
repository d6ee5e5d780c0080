using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>The work on one mesh of a solve, and how it went. It grows its solver to suit the mesh.</summary>
internal sealed class MeshRun<V, TScheme>(SweepForm form, bool withSingle)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private const int FirstCapacity = 16;

    private readonly SeparableFrame frame = form.Frame;
    private MeshSolver<V, TScheme> solver = new(form, form.SparesSteps ? FirstCapacity : 0, withSingle);

    // The precision last asked of the passes on this path, if they have run, and whether they succeeded.
    private bool? askedForSingle;
    private bool isCorrected;

    public SolveStatus PathStatus { get; private set; }

    public int Iterations { get; private set; }

    public int Steps => solver.Path.Steps;

    /// <summary>Meshes are graded toward both ends, so the middle step is the longest.</summary>
    public double LongestStep => solver.Path.Step(Steps / 2);

    /// <summary>Whether the passes over matrices ran in single precision.</summary>
    public bool IsSingle { get; private set; }

    public void Reserve(int steps)
    {
        if (solver.MostSteps < steps)
        {
            int roomy = 3 * steps / 2;
            bool hasRoom = form.SparesSteps && form.Fits(roomy);
            solver = new(form, hasRoom ? roomy : steps, withSingle);
        }
    }

    /// <summary>Starts on a mesh of the family, and overwrites a guess at its path with the solution.</summary>
    public void FindPath(in Mesh mesh, Matrix guess, double tolerance, CancellationToken cancellation)
    {
        int iterations = 0;
        solver.Path.Positions = guess;
        mesh.WriteSteps(Steps, solver.Path.StepLengths);
        PathStatus = solver.FindPath(tolerance, ref iterations, cancellation);
        Iterations = iterations;
        askedForSingle = null;
    }

    /// <summary>Runs the passes over matrices, unless they have run in this precision. False if there is no path, or a factorisation fails.</summary>
    public bool Correct(Wanted wanted, bool single, Relay relay)
    {
        if (PathStatus != SolveStatus.Converged)
        {
            return false;
        }

        if (askedForSingle != single)
        {
            // A factorisation that fails in single precision proves nothing.
            askedForSingle = single;
            IsSingle = single && solver.Corrections(isSingle: true).Run(solver.Path, wanted, relay);
            isCorrected = IsSingle || solver.Corrections(isSingle: false).Run(solver.Path, wanted, relay);
        }

        return isCorrected;
    }

    public void Write(Expansion result, bool withCorrections)
    {
        solver.WritePath(result);
        if (withCorrections)
        {
            solver.Corrections(IsSingle).Write(result);
        }
    }

    /// <summary>Why the mesh gave no result.</summary>
    public Outcome Failure()
    {
        Matrix positions = solver.Path.Positions;
        (int node, int asset) = frame.Edge(positions);
        bool staysInDomain = asset < 0 || frame.Room(asset, positions[node, asset]) > 0;
        if (PathStatus != SolveStatus.NotConverged && staysInDomain)
        {
            return Outcome.Indefinite(frame.Investor);
        }

        if (asset < 0)
        {
            return Outcome.NoPath;
        }

        // A node of the midpoint rule may lie past the edge, where there is no price, and the edge itself may be at infinity.
        (double lower, double upper) = frame.Domain(asset);
        double price = frame.Price(asset, Math.Clamp(positions[node, asset], lower, upper));
        price = double.IsFinite(price) ? price : frame.Price(asset, positions[node - 1, asset]);
        return Outcome.Failed("the characteristic runs into the edge of the price's domain", asset) with { Price = price };
    }
}
