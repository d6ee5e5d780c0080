using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The backward sweep for P = ∇²S0, the discrete form of −Ṗ = U + b′P + P b′ + m P ρ P with U = H_ξξ. One step, from P⁺ at its end:
/// <code>
///   Q = P⁺ + A,   R = Q D + C                 D = (1 + (h/2) b′) / (1 − (h/2) b′) carries a change along the drift
///   N = (F ρ⁻¹ F / h − m Q)⁻¹                 the noise, with F = 1 − (h/2) b′
///   T = D + m N R                             the transition
///   P = D R + C D + B + m Rᵀ N R
/// </code>
/// A, B and C share out h U between the step's end, its start and the two together. For leapfrog A and B are (h/2) U and C is 0;
/// for the midpoint rule all are (h/4) U. Nothing divides by m. The matrices are in the precision of M.
/// </summary>
internal sealed class RiccatiSweep<V, M, TScheme>(Arena arena, SeparableFrame frame, StepMatrices storage)
    where V : unmanaged, ILanes<V>
    where M : unmanaged, IRegister<M>
    where TScheme : struct, IScheme
{
    private readonly Matrix terms = arena.Matrix((int)Term.Count, frame.Count);
    private readonly MatrixOf<M> roundedTerms = MatrixOf<M>.Over(arena.Matrix((int)Term.Count, frame.Count));
    private readonly MatrixOf<M> cross = MatrixOf<M>.Over(arena.Matrix(frame.Count, frame.Count));

    // A step's vectors. The dense part of U is θ′θ′ᵀ ∘ ρ⁻¹, and a factor is θ′ times its weight in A or B.
    private enum Term
    {
        Carry,
        Fall,
        FallRate,
        EndSharpe1,
        EndFactor,
        EndDiagonal,
        StartSharpe1,
        StartFactor,
        StartDiagonal,
        Count,
    }

    public StepMatrices Storage => storage;

    public SquareAlgebra<M> Algebra { get; } = new(arena, frame.Count, frame.Algebra);

    /// <summary>ρ⁻¹.</summary>
    public MatrixOf<M> Precision { get; } = MatrixOf<M>.Rounded(arena, frame.Precision);

    [MethodImpl(AggressiveInlining)]
    public MatrixOf<M> Hessian(int node) => MatrixOf<M>.Over(storage.Hessian(node));

    [MethodImpl(AggressiveInlining)]
    public MatrixOf<M> Transition(int step) => MatrixOf<M>.Over(storage.Transition(step));

    [MethodImpl(AggressiveInlining)]
    public MatrixOf<M> Noise(int step) => MatrixOf<M>.Over(storage.Noise(step));

    /// <summary>
    /// False if it is stopped, or where a factorisation fails: the mesh is too coarse, or there is a conjugate point.
    /// A convex sweep drops the terms of U that can cause that, and serves only to give a descent direction.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Run(SweepPath<V, TScheme> path, Relay? relay = null, bool convex = false)
    {
        double coupling = frame.Investor.Coupling;
        double denseShare = convex && coupling > 0 ? 0 : 1;
        double diagonalShare = convex ? 0 : 1;
        Hessian(path.Steps).Clear();
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            WriteTerms(path, j, denseShare, diagonalShare);
            Assemble(j);
            if (relay is { HasStopped: true } || !Algebra.Invert(Noise(j)))
            {
                return false;
            }

            MatrixOf<M> transition = Transition(j);
            Algebra.MultiplyTransposed(coupling, cross, Noise(j), transition);
            Algebra.AddSymmetric(transition, cross, Hessian(j));
            Row carry = terms[(int)Term.Carry];
            for (int i = 0; i < carry.Length; i++)
            {
                transition[i, i] += carry[i];
            }
        }

        return true;
    }

    /// <summary>Writes Tᵀ times a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PullBack(int step, Row vector, Row result) => Algebra.TimesColumn(Transition(step), vector, result);

    [MethodImpl(AggressiveOptimization)]
    private void WriteTerms(SweepPath<V, TScheme> path, int step, double denseShare, double diagonalShare)
    {
        Coefficients model = path.Model;
        Matrix vectors = terms;
        int end = TScheme.EndStage(step);
        double length = path.Step(step);
        double weight = TScheme.SamplesMidpoints ? length / 4 : length / 2;
        V half = V.All(length / 2);
        V dense = V.All(denseShare * weight);
        V diagonal = V.All(diagonalShare * weight);
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V fall = V.All(1) - (half * model.Drift1[end].Load<V>(i));
            V endSharpe1 = model.Sharpe1[end].Load<V>(i);
            vectors[(int)Term.Carry].Store(i, StepTerms<V>.Grow(half, model.Drift1[step].Load<V>(i)) / fall);
            vectors[(int)Term.Fall].Store(i, fall);
            vectors[(int)Term.FallRate].Store(i, fall * V.All(1 / length));
            vectors[(int)Term.EndSharpe1].Store(i, endSharpe1);
            vectors[(int)Term.EndFactor].Store(i, dense * endSharpe1);
            vectors[(int)Term.EndDiagonal].Store(i, diagonal * path.Curvature(end, step, i));
            if (!TScheme.SamplesMidpoints)
            {
                V startSharpe1 = model.Sharpe1[step].Load<V>(i);
                vectors[(int)Term.StartSharpe1].Store(i, startSharpe1);
                vectors[(int)Term.StartFactor].Store(i, dense * startSharpe1);
                vectors[(int)Term.StartDiagonal].Store(i, diagonal * path.Curvature(step, step, i));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private RowOf<M> Rounded(Term term) => roundedTerms[(int)term].Round(terms[(int)term]);

    // Writes R, N⁻¹ in N's place, and P but for its last term.
    [MethodImpl(AggressiveOptimization)]
    private void Assemble(int step)
    {
        int n = frame.Count;
        int stride = cross.Stride;
        Identity<M> identity = Algebra.Identity;
        M lessCoupling = M.All(-frame.Investor.Coupling);
        RowOf<M> carry = Rounded(Term.Carry);
        RowOf<M> fall = Rounded(Term.Fall);
        RowOf<M> fallRate = Rounded(Term.FallRate);
        var atEnd = new CurvatureRows(Rounded(Term.EndSharpe1), Rounded(Term.EndFactor), Rounded(Term.EndDiagonal));
        CurvatureRows atStart = TScheme.SamplesMidpoints
            ? atEnd
            : new(Rounded(Term.StartSharpe1), Rounded(Term.StartFactor), Rounded(Term.StartDiagonal));
        RowOf<M> precisions = Precision.Flat;
        RowOf<M> later = Hessian(step + 1).Flat;
        RowOf<M> system = Noise(step).Flat;
        RowOf<M> crossed = cross.Flat;
        RowOf<M> hessian = Hessian(step).Flat;
        for (int r = 0; r < n; r++)
        {
            RowOf<M> units = identity[r];
            M rowCarry = carry.Broadcast(r);
            M rowFall = fallRate.Broadcast(r);
            for (int i = 0, at = r * stride; i < n; i += M.Count, at += M.Count)
            {
                M precision = precisions.Load(at);
                M columnCarry = carry.Load(i);
                M endPart = atEnd.Entry(r, i, precision, units.Load(i));
                M kicked = later.Load(at) + endPart;
                M crossEntry = TScheme.SamplesMidpoints ? M.MultiplyAdd(kicked, columnCarry, endPart) : kicked * columnCarry;
                M startPart = TScheme.SamplesMidpoints
                    ? M.MultiplyAdd(endPart, columnCarry, endPart)
                    : atStart.Entry(r, i, precision, units.Load(i));
                system.Store(at, M.MultiplyAdd(rowFall * fall.Load(i), precision, lessCoupling * kicked));
                crossed.Store(at, crossEntry);
                hessian.Store(at, M.MultiplyAdd(rowCarry, crossEntry, startPart));
            }
        }
    }

    /// <summary>The vectors that make up a multiple of U at one stage.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct CurvatureRows(RowOf<M> sharpe1, RowOf<M> factor, RowOf<M> diagonal)
    {
        /// <summary>A register of its entries, from those of ρ⁻¹ and of the identity.</summary>
        [MethodImpl(AggressiveInlining)]
        public M Entry(int row, int column, M precision, M unit) =>
            M.MultiplyAdd(factor.Broadcast(row) * sharpe1.Load(column), precision, diagonal.Broadcast(row) * unit);
    }
}
