using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// A group of paths drawn from the model by Euler steps in ξ, on which the myopic, order-0 and order-1 policies all trade.
/// With y a policy's exposure per unit of risk tolerance, its gain Z = ∫ y·(θ ds + dM) − (k/2) yᵀC y ds fixes final wealth
/// for every utility, and cannot cross the utility's floor.
/// </summary>
internal sealed class TradedPaths
{
    public const int Policies = 3;

    private readonly Arena arena = new();
    private readonly Investment investment;
    private readonly Frame frame;
    private readonly MarketState state;
    private readonly Expander expander;
    private readonly Projection? projection;
    private readonly Matrix prices, root, vectors, normals;
    private readonly double step;
    private NormalStream stream;

    public TradedPaths(Policy policy, MarketState state, int paths, double step, NormalStream stream)
    {
        (investment, frame, this.state, this.step, this.stream) = (policy.Investment, policy.Value.Frame, state, step, stream);
        (expander, projection) = (new Expander(policy.Value), policy.Allowed is { } allowed ? new Projection(allowed) : null);
        (prices, root, vectors, normals) = (arena.Matrix(paths, frame.Count), frame.NoiseRoot(arena, step), arena.Matrix(4, frame.Count), arena.Matrix(2, frame.Stride));
        state.Prices.CopyTo(prices[0]);
        prices.RepeatFirstRow();
        Gains = [.. Enumerable.Range(0, Policies).Select(_ => new double[paths])];
    }

    /// <summary>Z, by policy and path.</summary>
    public double[][] Gains { get; }

    /// <summary>States with no solution, at which every policy was myopic.</summary>
    public int FailedSolves { get; private set; }

    /// <summary>Moves of a price out of its domain, which were not made.</summary>
    public int EdgeMoves { get; private set; }

    public void Advance(double time, CancellationToken cancellation)
    {
        Point point = expander.Point;
        Row sharpe = vectors[0], noise = vectors[1];
        for (int path = 0; path < prices.Rows; path++)
        {
            expander.ForgetPrices();
            if (expander.Expand(time, prices[path], cancellation).Status != SolveStatus.Converged)
            {
                cancellation.ThrowIfCancellationRequested();
                expander.Expansion.All.Clear();
                FailedSolves++;
            }

            stream.Fill(normals[0], normals[1]);
            Kernels.RowTimes(normals[0], root, noise);
            Kernels.RowTimes(point.Myopic, frame.Covariance, sharpe);
            for (int policy = 0; policy < Policies; policy++)
            {
                Gains[policy][path] += Trade(policy, time, Gains[policy][path]);
            }

            for (int i = 0; i < frame.Count; i++)
            {
                double next = frame.Price(i, point.Position[i] + (step * (sharpe[i] + frame.Financing(point, i))) + noise[i]);
                (prices[path, i], EdgeMoves) = double.IsFinite(next) && investment.Model.Admits(i, next) ? (next, EdgeMoves) : (prices[path, i], EdgeMoves + 1);
            }
        }
    }

    private double Trade(int policy, double time, double gain)
    {
        (Point point, Expansion terms) = (expander.Point, expander.Expansion);
        Row exposure = vectors[2], risk = vectors[3];
        for (int i = 0; i < frame.Count; i++)
        {
            exposure[i] = point.Myopic[i] + (frame.Investor.Kappa * ((policy > 0 ? terms.Momentum[i] : 0) + (policy > 1 ? terms.Correction[i] : 0)));
        }

        if (projection is not null)
        {
            Limit(projection, time, gain);
        }

        Kernels.RowTimes(exposure, frame.Covariance, risk);
        double sum = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            sum += exposure[i] * ((step * (vectors[0, i] - (frame.Investor.K / 2 * risk[i]))) + vectors[1, i]);
        }

        return sum;
    }

    // An account with no wealth has no weights, and so holds nothing.
    private void Limit(Projection limits, double time, double gain)
    {
        Span<double> exposure = vectors[2];
        Row inverseScale = expander.Point.InverseScale;
        double wealth = investment.CertaintyEquivalent(state.Time, state.Wealth, gain) / investment.Growth(time);
        TensorPrimitives.Multiply(exposure, inverseScale, exposure);
        if (!(wealth > 0 && limits.Apply(exposure, expander.Point, wealth / investment.UnitsPerGradient(time, wealth), frame.Covariance)))
        {
            exposure.Clear();
        }

        TensorPrimitives.Divide(exposure, inverseScale, exposure);
    }
}
