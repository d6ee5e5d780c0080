using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The correlated noise of a bundle of paths: Sobol points, laid along each path by a Brownian bridge. The second half of the
/// bundle mirrors the first, which cancels all that is odd in the noise.
/// </summary>
internal sealed class PathNoise<V>
    where V : unmanaged, ILanes<V>
{
    private const int Drawn = Bundle.Paths / 2;

    private readonly SimulationPlan plan;
    private readonly SobolPoints points;
    private readonly BrownianBridge bridge;
    private readonly Matrix normals;
    private readonly Matrix independent;
    private readonly Matrix correlated;
    private readonly Matrix motion;
    private readonly int n;

    public PathNoise(Arena arena, SimulationPlan plan)
    {
        this.plan = plan;
        n = plan.Frame.Count;
        points = new SobolPoints(plan.Steps * n);
        bridge = new BrownianBridge(plan.Steps);
        normals = arena.Matrix(plan.Steps * n, Drawn);
        independent = arena.Matrix((plan.Steps + 1) * n, Drawn);
        correlated = arena.Matrix(n, Drawn);
        motion = arena.Matrix((plan.Steps + 1) * n, Bundle.Paths);
    }

    /// <summary>Gets ready to draw a range of a group's bundles.</summary>
    public void Seek(long seed, int group, int firstBundle, int endBundle) => points.Seek(seed, group, firstBundle * Drawn, endBundle * Drawn);

    public void DrawBundle()
    {
        points.Draw(normals);
        NormalQuantile.Apply<V>(normals.Flat);
        bridge.Build<V>(ByTime(normals), ByTime(independent));
        for (int time = 1; time <= plan.Steps; time++)
        {
            plan.Frame.Algebra.MultiplyTransposed(plan.NoiseRoot, independent.Slice(time * n, n), correlated);
            Mirror(motion.Slice(time * n, n));
        }
    }

    /// <summary>Writes the noise between two times of the finest mesh: a row an asset, and a column a path.</summary>
    public void Between(int start, int end, Matrix shock) =>
        TensorPrimitives.Subtract<double>(motion.Slice(end * n, n).Flat, motion.Slice(start * n, n).Flat, shock.Flat);

    private Matrix ByTime(Matrix byAsset) => byAsset.Flat.Reshape(0, byAsset.Rows / n, n * Drawn);

    [MethodImpl(AggressiveOptimization)]
    private void Mirror(Matrix both)
    {
        for (int i = 0; i < n; i++)
        {
            for (int path = 0; path < Drawn; path += V.Count)
            {
                V drawn = correlated[i].Load<V>(path);
                both[i].Store(path, drawn);
                both[i].Store(Drawn + path, -drawn);
            }
        }
    }
}
