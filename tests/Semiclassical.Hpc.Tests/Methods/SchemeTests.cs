namespace Semiclassical.Hpc.Tests;

/// <summary>What both of the sweep's schemes must do on a single mesh.</summary>
public abstract class SchemeTests
{
    private const int N = 6;

    private readonly Arena arena = new();
    private readonly Problem problem = Cases.Load("mixed-6");
    private readonly SeparableFrame frame;
    private readonly Point point;

    protected SchemeTests()
    {
        frame = (SeparableFrame)problem.CreateSolver().Policy.Value.Frame;
        point = new Point(arena.Matrix(Point.Vectors, N));
        frame.Locate(problem.State.Prices, point);
    }

    protected abstract SolveMethod Method { get; }

    [Fact]
    public void Halving_the_step_quarters_the_error()
    {
        double[] Wanted(string key) => Measure.Flat(Cases.Expected("mixed-6").GetProperty(key));
        double Error(int steps)
        {
            Expansion terms = OnOneMesh(steps);
            double kappa = problem.Utility.Kappa;
            double[] gradient = [.. Enumerable.Range(0, N).Select(i => kappa * (terms.Momentum[i] + terms.Correction[i]) * point.InverseScale[i])];
            return Measure.Distance(Wanted("gradS0").Zip(Wanted("gradS1"), (a, b) => a + b), gradient);
        }

        Assert.InRange(Error(32) / Error(64), 3.95, 4.05);
    }

    // A symplectic map carries the plane p = 0 to a surface on which dp ∧ dξ = 0 and that its action generates.
    // So on a mesh far too coarse to be accurate, ∂p/∂ξ is still symmetric and p is still the gradient of S0.
    [Fact]
    public void The_discrete_flow_is_symplectic_on_a_coarse_mesh()
    {
        const double Bump = 1e-4;
        Expansion centre = OnOneMesh(3);
        double[,] jacobian = new double[N, N];
        for (int j = 0; j < N; j++)
        {
            Expansion up = OnOneMesh(3, j, Bump), down = OnOneMesh(3, j, -Bump);
            Assert.Equal((up.S0 - down.S0) / (2 * Bump), centre.Momentum[j], 1e-6);
            for (int i = 0; i < N; i++)
            {
                jacobian[i, j] = (up.Momentum[i] - down.Momentum[i]) / (2 * Bump);
                Assert.Equal(jacobian[i, j], centre.Hessian[i, j], 1e-6);
            }
        }

        Assert.All(Enumerable.Range(0, N * N), at => Assert.Equal(jacobian[at / N, at % N], jacobian[at % N, at / N], 1e-6));
    }

    [Fact]
    public void Newton_and_anderson_find_the_same_path() => Measure.Close(OnOneMesh(8).Momentum.ToArray(), MomentumByNewton(8), 1e-9);

    [Fact]
    public void The_gradients_match_differences_of_the_values()
    {
        Solver solver = problem.CreateSolver(new SolverOptions { Tolerance = 1e-10, Method = Method });
        Solution Bumped(int asset, double bump) =>
            solver.Solve(new MarketState(problem.State.Time, [.. problem.State.Prices.ToArray().Select((price, i) => i == asset ? price + bump : price)], 1));

        (Solution Up, Solution Down)[] pairs = [.. Enumerable.Range(0, N).Select(i => (Bumped(i, 0.02), Bumped(i, -0.02)))];
        Solution centre = Bumped(0, 0);
        Measure.Close(pairs.Select(pair => (pair.Up.S0 - pair.Down.S0)!.Value / 0.04), centre.GradS0, 1e-5);
        Measure.Close(pairs.Select(pair => (pair.Up.S1 - pair.Down.S1)!.Value / 0.04), centre.GradS1, 1e-5);
    }

    private Matrix StillPath(int steps, int asset, double bump)
    {
        Matrix positions = arena.Matrix(steps + 1, N);
        point.Position.CopyTo(positions[0]);
        positions[0, asset] += bump;
        positions.RepeatFirstRow();
        return positions;
    }

    private Expansion OnOneMesh(int steps, int asset = 0, double bump = 0) =>
        Method == SolveMethod.Sweep ? OnOneMesh<Leapfrog>(steps, asset, bump) : OnOneMesh<Midpoint>(steps, asset, bump);

    private double[] MomentumByNewton(int steps) => Method == SolveMethod.Sweep ? MomentumByNewton<Leapfrog>(steps) : MomentumByNewton<Midpoint>(steps);

    private Expansion OnOneMesh<TScheme>(int steps, int asset, double bump)
        where TScheme : struct, IScheme
    {
        var solver = new MeshSolver<Lanes128, TScheme>(new DenseForm(frame), steps);
        var terms = new Expansion(arena, N);
        Prepare(solver.Path, StillPath(steps, asset, bump));
        int iterations = 0;
        Assert.Equal(SolveStatus.Converged, solver.FindPath(1e-13, ref iterations, default));
        Assert.True(solver.Corrections(isSingle: false).Run(solver.Path, Wanted.Gradient, relay: null));
        solver.WritePath(terms);
        solver.Corrections(isSingle: false).Write(terms);
        GC.KeepAlive(solver);
        return terms;
    }

    private double[] MomentumByNewton<TScheme>(int steps)
        where TScheme : struct, IScheme
    {
        var path = new SweepPath<Lanes128, TScheme>(arena, frame, steps);
        Passes<Lanes128, TScheme> passes = new DenseForm(frame).CreatePasses<Lanes128, TScheme>(arena, steps, withSingle: false);
        var newton = new NewtonIteration<Lanes128, TScheme>(arena, frame, passes.Newton, steps);
        Prepare(path, StillPath(steps, 0, 0));
        int iterations = 0;
        Assert.Equal(SolveStatus.Converged, newton.Solve(path, 1e-11, ref iterations, default));
        Assert.InRange(iterations, 2, 7);
        path.RecoverMomenta();
        return path.Momenta[0].ToArray();
    }

    private void Prepare<TScheme>(SweepPath<Lanes128, TScheme> path, Matrix positions)
        where TScheme : struct, IScheme
    {
        path.Positions = positions;
        TScheme.Meshes(timeLeft: 1.5, fastestRate: 3, tolerance: 1e-6, frame.Investor.K).WriteSteps(path.Steps, path.StepLengths);
    }
}

public class LeapfrogTests : SchemeTests
{
    protected override SolveMethod Method => SolveMethod.Sweep;
}

public class MidpointTests : SchemeTests
{
    protected override SolveMethod Method => SolveMethod.Auto;
}
