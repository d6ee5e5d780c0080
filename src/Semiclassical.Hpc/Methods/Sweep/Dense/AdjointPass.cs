using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// S1 and ∇S1: the covariance Σ of paths about the characteristic runs forward, and the adjoint g collects its sources f backward.
/// The matrices are in the precision of M.
/// </summary>
internal sealed class AdjointPass<V, M, TScheme>(Arena arena, SeparableFrame frame, RiccatiSweep<V, M, TScheme> riccati, int capacity)
    where V : unmanaged, ILanes<V>
    where M : unmanaged, IRegister<M>
    where TScheme : struct, IScheme
{
    private readonly MatrixOf<M> correlation = MatrixOf<M>.Rounded(arena, frame.Covariance);
    private readonly MatrixOf<M> zero = MatrixOf<M>.Over(arena.Matrix(frame.Count, frame.Count));
    private readonly MatrixOf<M> product = MatrixOf<M>.Over(arena.Matrix(frame.Count, frame.Count));
    private readonly MatrixOf<M> noisier = MatrixOf<M>.Over(arena.Matrix(TScheme.SamplesMidpoints ? 0 : frame.Count, frame.Count));
    private readonly Matrix sources = arena.Matrix(capacity + 1, frame.Count);
    private readonly Matrix terms = arena.Matrix((int)Term.Count, frame.Count);
    private readonly MatrixOf<M> roundedTerms = MatrixOf<M>.Over(arena.Matrix((int)Term.Count, frame.Count));

    // A stage's vectors: d = diag Σ, the inputs of the SourceSums, and then the sums themselves.
    private enum Term
    {
        Variance,
        Shift,
        Bend,
        Sharpe1,
        Shifted,
        Paired,
        Weighted,
        Crossed,
        Traces,
        Count,
    }

    /// <summary>Writes g and returns S1, after the Riccati sweep of the same path. If it is stopped, neither means anything.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Run(SweepPath<V, TScheme> path, Row correction, Relay? relay)
    {
        double integral = 0;
        for (int stage = 0; stage < path.Stages && relay is not { HasStopped: true }; stage++)
        {
            int step = LastNode(stage) - 1;
            Advance(step, path.Step(step));
            WriteInputs(path.Model, stage);
            WriteSums(path.Model, stage);
            integral += path.Weight(stage) * WriteSource(path, stage);
        }

        CollectSources(path, correction);
        return integral / 2;
    }

    /// <summary>S1 alone, which needs no Σ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Value(SweepPath<V, TScheme> path)
    {
        double integral = 0;
        for (int stage = 0; stage < path.Stages; stage++)
        {
            integral -= path.Weight(stage) * Rows<V>.Dot(path.Model.Slope[stage], path.StageMomenta[stage]);
        }

        for (int node = 0; node < path.Steps; node++)
        {
            integral += (path.Step(node - 1) + path.Step(node)) / 2 * Trace(riccati.Hessian(node));
        }

        return integral / 2;
    }

    // A stage takes the mean of the matrices at the node of its own number and at this one.
    [MethodImpl(AggressiveInlining)]
    private static int LastNode(int stage) => TScheme.SamplesMidpoints ? stage + 1 : stage;

    [MethodImpl(AggressiveInlining)]
    private static M Mean(RowOf<M> first, RowOf<M> last, int at) =>
        TScheme.SamplesMidpoints ? (first.Load(at) + last.Load(at)) * M.All(0.5) : first.Load(at);

    [MethodImpl(AggressiveInlining)]
    private MatrixOf<M> Covariance(int node) => node == 0 ? zero : riccati.Noise(node - 1);

    [MethodImpl(AggressiveInlining)]
    private Row Widened(Term term) => roundedTerms[(int)term].Widen(terms[(int)term]);

    // tr(ρP). Each column is summed in the precision of M, and the columns in double.
    [MethodImpl(AggressiveOptimization)]
    private double Trace(MatrixOf<M> hessian)
    {
        for (int i = 0; i < frame.Count; i += M.Count)
        {
            M sum = M.Zero;
            for (int r = 0; r < frame.Count; r++)
            {
                sum = M.MultiplyAdd(hessian[r].Load(i), correlation[r].Load(i), sum);
            }

            roundedTerms[(int)Term.Traces].Store(i, sum);
        }

        return TensorPrimitives.Sum<double>(Widened(Term.Traces));
    }

    // The midpoint rule has Σ⁺ = T Σ Tᵀ + N. It starts from Σ(t) = 0, so the first step leaves N as it is.
    // Leapfrog adds half of the step's noise at each end: Σ⁺ = T (Σ + (h/2) ρ) Tᵀ + (h/2) ρ.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Advance(int step, double length)
    {
        if (step < (TScheme.SamplesMidpoints ? 1 : 0))
        {
            return;
        }

        MatrixOf<M> before = TScheme.SamplesMidpoints ? Covariance(step) : SplitNoise(step, length / 2);
        riccati.Algebra.AddCongruent(riccati.Transition(step), before, riccati.Noise(step), product);
    }

    // Writes (h/2) ρ in N's place, and returns Σ + (h/2) ρ.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private MatrixOf<M> SplitNoise(int step, double halfStep)
    {
        M half = M.All(halfStep);
        for (int r = 0; r < frame.Count; r++)
        {
            RowOf<M> covariance = Covariance(step)[r];
            RowOf<M> noise = riccati.Noise(step)[r];
            for (int i = 0; i < frame.Count; i += M.Count)
            {
                M added = half * correlation[r].Load(i);
                noise.Store(i, added);
                noisier[r].Store(i, covariance.Load(i) + added);
            }
        }

        return noisier;
    }

    // −ġ = Aᵀg + f, from g(T) = 0. Each end of a step takes half of it, and the sources are 2f.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void CollectSources(SweepPath<V, TScheme> path, Row correction)
    {
        Row later = terms[0];
        correction.Clear();
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            double weight = path.Step(j) / 4;
            Rows<V>.AddScaled(correction, weight, sources[TScheme.EndStage(j)], later);
            riccati.PullBack(j, later, correction);
            Rows<V>.AddScaled(correction, weight, sources[j], correction);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteInputs(Coefficients model, int stage)
    {
        MatrixOf<M> first = Covariance(stage);
        MatrixOf<M> last = Covariance(LastNode(stage));
        Row sharpe2 = model.Sharpe2[stage];
        Row drift2 = model.Drift2[stage];
        Row slope = model.Slope[stage];
        Row variances = terms[(int)Term.Variance];
        RowOf<M> bend = roundedTerms[(int)Term.Bend];
        RowOf<M> shift = roundedTerms[(int)Term.Shift];
        for (int r = 0; r < variances.Length; r++)
        {
            double variance = (first[r, r] + last[r, r]) / 2;
            variances[r] = variance;
            bend[r] = sharpe2[r] * variance;
            shift[r] = (drift2[r] * variance) - slope[r];
        }
    }

    // Also the diagonal of ρP. The matrices are symmetric, so each row sum is taken down a column and stays in a register.
    [MethodImpl(AggressiveOptimization)]
    private void WriteSums(Coefficients model, int stage)
    {
        int n = frame.Count;
        int stride = zero.Stride;
        MatrixOf<M> vectors = roundedTerms;
        RowOf<M> shift = vectors[(int)Term.Shift];
        RowOf<M> bend = vectors[(int)Term.Bend];
        RowOf<M> sharpe1 = vectors[(int)Term.Sharpe1].Round(model.Sharpe1[stage]);
        RowOf<M> firstHessian = riccati.Hessian(stage).Flat;
        RowOf<M> lastHessian = riccati.Hessian(LastNode(stage)).Flat;
        RowOf<M> firstCovariance = Covariance(stage).Flat;
        RowOf<M> lastCovariance = Covariance(LastNode(stage)).Flat;
        RowOf<M> precisions = riccati.Precision.Flat;
        RowOf<M> correlations = correlation.Flat;
        for (int i = 0; i < n; i += M.Count)
        {
            SourceSums<M> sums = default;
            M traces = M.Zero;
            for (int r = 0, at = i; r < n; r++, at += stride)
            {
                M hessian = Mean(firstHessian, lastHessian, at);
                M covariance = Mean(firstCovariance, lastCovariance, at);
                sums.Add(hessian, precisions.Load(at), covariance, shift.Broadcast(r), bend.Broadcast(r), sharpe1.Broadcast(r));
                traces = M.MultiplyAdd(hessian, correlations.Load(at), traces);
            }

            vectors[(int)Term.Traces].Store(i, traces);
            vectors[(int)Term.Shifted].Store(i, sums.Shifted);
            vectors[(int)Term.Paired].Store(i, sums.Paired);
            vectors[(int)Term.Weighted].Store(i, sums.Weighted);
            vectors[(int)Term.Crossed].Store(i, sums.Crossed);
        }
    }

    // Writes 2f at a stage, and returns tr(ρP) − c·π.
    [MethodImpl(AggressiveOptimization)]
    private double WriteSource(SweepPath<V, TScheme> path, int stage)
    {
        Row shifted = Widened(Term.Shifted);
        Row paired = Widened(Term.Paired);
        Row weighted = Widened(Term.Weighted);
        Row crossed = Widened(Term.Crossed);
        Row traces = Widened(Term.Traces);
        V integrand = V.Zero;
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            SourceSums<V> sums;
            sums.Shifted = shifted.Load<V>(i);
            sums.Paired = paired.Load<V>(i);
            sums.Weighted = weighted.Load<V>(i);
            sums.Crossed = crossed.Load<V>(i);
            sources[stage].Store(i, path.Source(stage, i, sums, terms[(int)Term.Variance].Load<V>(i)));
            integrand += traces.Load<V>(i) - (path.Model.Slope[stage].Load<V>(i) * path.StageMomenta[stage].Load<V>(i));
        }

        return integrand.Sum();
    }
}
