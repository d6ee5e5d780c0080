using System.Runtime.InteropServices;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The path's linearised equations with ρ⁻¹ = 1/D − G Gᵀ cut down to 1/D: a tridiagonal system for each asset, one to a lane.
/// Each is the scalar form of <see cref="RiccatiSweep{V, M, TScheme}"/>. An <see cref="ICore{V}"/> adds what G ties together.
/// </summary>
internal sealed class AssetSystems<V>(Arena arena, SeparableFrame frame, FactorForm factors, int capacity)
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// Stands in for m = 0, which is CARA and log utility. The channels are scaled by √|m| and scaled back, and nothing cancels between
    /// the two, so that any tiny number gives the limit.
    /// </summary>
    private const double FaintestCoupling = 1e-30;

    private static readonly int RegistersPerStep = Unsafe.SizeOf<AssetStep<V>>() / Unsafe.SizeOf<V>();

    private readonly Row storage = arena.Row(checked(frame.Stride * capacity * RegistersPerStep));
    private readonly Registers<V> covariances = arena.Registers<V>(2 * capacity);
    private readonly Row roots = arena.Row(capacity);
    private readonly Row room = arena.Row(checked(PairProducts<V>.Triangle(2 * capacity) * PairProducts<V>.WidestBlock));

    public int Count => frame.Count;

    public int Steps { get; private set; }

    /// <summary>How many assets go to the core at a time.</summary>
    public int BlockWidth { get; private set; }

    /// <summary>m, kept away from zero.</summary>
    public double Coupling { get; } = Math.Abs(frame.Investor.Coupling) < FaintestCoupling ? -FaintestCoupling : frame.Investor.Coupling;

    /// <summary>The sign with which θ's channels count in the action: 1 for γ above 1, and −1 below.</summary>
    public double SharpeSign => -Math.Sign(Coupling);

    /// <summary>The steps of the register of assets that starts at one.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<AssetStep<V>> Of(int asset) =>
        MemoryMarshal.Cast<double, AssetStep<V>>(storage.Slice(asset * Steps * RegistersPerStep, V.Count * Steps * RegistersPerStep).Span);

    /// <summary>Room for a symmetric matrix over the channels from a step on, for each asset of a block: a row an entry, packed.</summary>
    public Matrix Entries(int firstAsset, int firstStep) =>
        room.Reshape(0, PairProducts<V>.Triangle(2 * (Steps - firstStep)), Math.Min(BlockWidth, Count - firstAsset));

    /// <summary>Eliminates every asset's equations from the horizon backward. False where one's are not positive definite.</summary>
    /// <param name="path">An evaluated path.</param>
    /// <param name="startSlopes">θ′ for each step's start.</param>
    /// <param name="endSlopes">θ′ for each step's end.</param>
    /// <param name="withBend">Whether to count the diagonal part of U, which needs the path's momenta and higher derivatives.</param>
    /// <param name="withSharpe">Whether to count the rest of U.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public bool Eliminate<TScheme>(SweepPath<V, TScheme> path, in Matrix startSlopes, in Matrix endSlopes, bool withBend, bool withSharpe)
        where TScheme : struct, IScheme
    {
        Steps = path.Steps;
        BlockWidth = PairProducts<V>.BlockWidth(factors, PairProducts<V>.Triangle(2 * Steps));
        for (int j = 0; j < Steps; j++)
        {
            roots[j] = Math.Sqrt(path.Step(j));
        }

        Coefficients model = path.Model;
        V one = V.All(1);
        V coupling = V.All(Coupling);
        V rootCoupling = V.All(Math.Sqrt(Math.Abs(Coupling)));
        V smallestPivot = one;
        for (int i = 0; i < Count; i += V.Count)
        {
            Span<AssetStep<V>> steps = Of(i);
            V own = factors.Own.Load<V>(i);
            V inverseOwn = factors.InverseOwn.Load<V>(i);
            V hessian = V.Zero;
            for (int j = steps.Length - 1; j >= 0; j--)
            {
                V length = V.All(path.Step(j));
                V halfDrift = V.All(0.5) * length * model.Drift1[j].Load<V>(i);
                V fall = one - halfDrift;
                V carry = (one + halfDrift) / fall;
                V weight = V.All(withSharpe ? roots[j] / 2 : 0);
                V start = weight * startSlopes[j].Load<V>(i);
                V end = weight * endSlopes[j].Load<V>(i);
                V bend = withBend ? V.All(0.25) * length * path.Curvature(j, j, i) : V.Zero;

                // Q, R and C of the Riccati sweep.
                V kicked = V.MultiplyAdd(end * inverseOwn, end, bend) + hessian;
                V shared = V.MultiplyAdd(start * inverseOwn, end, bend);
                V cross = V.MultiplyAdd(kicked, carry, shared);
                V pivot = (fall * fall) - (coupling * length * own * kicked);
                V noise = length * own / pivot;
                V steered = coupling * noise * cross;
                V transition = carry + steered;
                hessian = V.MultiplyAdd(transition, cross, V.MultiplyAdd(shared, carry, V.MultiplyAdd(start * inverseOwn, start, bend)));
                smallestPivot = V.Min(smallestPivot, pivot);

                V inverseRoot = V.All(1 / roots[j]);
                ref AssetStep<V> step = ref steps[j];
                step.Transition = transition;
                step.Noise = noise;
                step.Velocity.Start = -inverseRoot * (one + halfDrift);
                step.Velocity.End = inverseRoot * fall;
                step.Velocity.Followed = inverseRoot * fall * steered;
                step.Sharpe.Start = rootCoupling * start;
                step.Sharpe.End = rootCoupling * end;
                step.Sharpe.Followed = rootCoupling * V.MultiplyAdd(end, transition, start);
                step.Carry = carry;
                step.Bend = bend;
                step.Hessian = hessian;
            }
        }

        return LaneMath.Largest(-smallestPivot) < 0;
    }

    /// <summary>The covariance of each asset's channels in a block, when the path is held at the start of a step.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Matrix ChannelCovariances(int firstAsset, int firstStep)
    {
        Matrix block = Entries(firstAsset, firstStep);
        Row entries = block.Flat;
        int stride = block.Stride;

        // Each earlier channel's covariance with the start of the step in hand.
        Registers<V> earlier = covariances;
        for (int i = 0; i < block.Columns; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = Of(firstAsset + i)[firstStep..];
            V variance = V.Zero;
            for (int j = 0; j < steps.Length; j++)
            {
                ref readonly AssetStep<V> step = ref steps[j];
                (V velocity, V sharpe, V transition) = (step.Velocity.Followed, step.Sharpe.Followed, step.Transition);
                int onVelocity = (PairProducts<V>.Triangle(2 * j) * stride) + i;
                int onSharpe = (PairProducts<V>.Triangle((2 * j) + 1) * stride) + i;
                for (int channel = 0; channel < 2 * j; channel++, onVelocity += stride, onSharpe += stride)
                {
                    V covariance = earlier[channel];
                    entries.Store(onVelocity, velocity * covariance);
                    entries.Store(onSharpe, sharpe * covariance);
                    earlier[channel] = transition * covariance;
                }

                // A channel's covariances with the step's start, and with its new noise.
                (V velocityAtStart, V velocityNoise) = (velocity * variance, step.Velocity.End * step.Noise);
                (V sharpeAtStart, V sharpeNoise) = (sharpe * variance, step.Sharpe.End * step.Noise);
                entries.Store(onVelocity, V.MultiplyAdd(velocity, velocityAtStart, step.Velocity.End * velocityNoise));
                entries.Store(onSharpe, V.MultiplyAdd(sharpe, velocityAtStart, step.Sharpe.End * velocityNoise));
                entries.Store(onSharpe + stride, V.MultiplyAdd(sharpe, sharpeAtStart, step.Sharpe.End * sharpeNoise));
                earlier[2 * j] = V.MultiplyAdd(transition, velocityAtStart, velocityNoise);
                earlier[(2 * j) + 1] = V.MultiplyAdd(transition, sharpeAtStart, sharpeNoise);
                variance = V.MultiplyAdd(transition * transition, variance, step.Noise);
            }
        }

        return block;
    }
}
