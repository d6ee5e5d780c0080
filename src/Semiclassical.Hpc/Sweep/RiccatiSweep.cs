namespace Semiclassical.Hpc;

/// <summary>
/// The backward sweep: P = ∇²S0 at every node, and each step's carry C = (ρ⁻¹ − h m q)⁻¹ρ⁻¹.
/// A step's transition matrix is diag(shrink) C diag(grow).
/// </summary>
internal sealed unsafe class RiccatiSweep<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix hessians = arena.Matrix((capacity + 1) * frame.Count, frame.Count);
    private readonly Matrix carries = arena.Matrix(capacity * frame.Count, frame.Count);
    private readonly Matrix kicked = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix system = arena.Matrix(frame.Count, frame.Count);

    /// <summary>1 + (h/2) b′ at each step's start.</summary>
    public Matrix Grow { get; } = arena.Matrix(capacity, frame.Count);

    /// <summary>1 / (1 − (h/2) b′) at each step's end.</summary>
    public Matrix Shrink { get; } = arena.Matrix(capacity, frame.Count);

    /// <summary>∫ tr(ρP) ds.</summary>
    public double TraceIntegral { get; private set; }

    public Matrix Hessian(int node) => hessians.Slice(node * frame.Count, frame.Count);

    public Matrix Carry(int step) => carries.Slice(step * frame.Count, frame.Count);

    /// <summary>
    /// False where a factorisation fails: the mesh is too coarse, or there is a conjugate point.
    /// A convex sweep drops the terms that can cause that, and serves only to give a descent direction.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Run(LeapfrogPath<V> path, bool convex = false)
    {
        int n = frame.Count;
        Coefficients model = path.Model;
        Matrix precision = frame.Precision, correlation = frame.Covariance, q = kicked, matrix = system;
        double coupling = frame.Investor.Coupling, outer = convex && coupling > 0 ? 0 : 1, curved = convex ? 0 : 1;
        Hessian(path.Steps).Clear();
        TraceIntegral = 0;
        for (int j = path.Steps - 1; j >= 0; j--)
        {
            double half = path.Step[j] / 2;
            double* grow = Grow[j], shrink = Shrink[j], momentum = path.HalfMomenta[j], start = model.Sharpe1[j], end = model.Sharpe1[j + 1];
            Matrix later = Hessian(j + 1), hessian = Hessian(j), carry = Carry(j);
            for (int i = 0; i < n; i += V.Count)
            {
                V.MultiplyAdd(V.All(half), V.Load(model.Drift1[j] + i), V.All(1)).Store(grow + i);
                (V.All(1) / V.MultiplyAdd(V.All(-half), V.Load(model.Drift1[j + 1] + i), V.All(1))).Store(shrink + i);
            }

            V drift = V.All(-2 * half * coupling);
            for (int r = 0; r < n; r++)
            {
                double* inverseRow = precision[r], laterRow = later[r], qRow = q[r], matrixRow = matrix[r], carryRow = carry[r];
                V kick = V.All(outer * half * end[r]), scale = V.All(shrink[r]);
                for (int i = 0; i < n; i += V.Count)
                {
                    V inverse = V.Load(inverseRow + i);
                    V value = V.MultiplyAdd(kick * V.Load(end + i), inverse, V.Load(laterRow + i)) * (scale * V.Load(shrink + i));
                    value.Store(qRow + i);
                    V.MultiplyAdd(drift, value, inverse).Store(matrixRow + i);
                    inverse.Store(carryRow + i);
                }
            }

            for (int r = 0; r < n; r++)
            {
                double diagonal = curved * half * ((model.Drift2[j + 1, r] * momentum[r]) + (model.Sharpe2[j + 1, r] * model.Weighted[j + 1, r])) * shrink[r] * shrink[r];
                q[r, r] += diagonal;
                matrix[r, r] -= 2 * half * coupling * diagonal;
            }

            if (!frame.Algebra.SolvePositiveDefinite(matrix, carry))
            {
                return false;
            }

            frame.Algebra.MultiplySymmetric(q, carry, hessian);
            V trace = V.Zero;
            double diagonalTrace = 0;
            for (int r = 0; r < n; r++)
            {
                double* row = hessian[r], inverseRow = precision[r], correlationRow = correlation[r];
                V kick = V.All(outer * half * start[r]), scale = V.All(grow[r]), sum = V.Zero;
                for (int i = 0; i < n; i += V.Count)
                {
                    V value = V.MultiplyAdd(kick * V.Load(start + i), V.Load(inverseRow + i), V.Load(row + i) * scale * V.Load(grow + i));
                    value.Store(row + i);
                    sum = V.MultiplyAdd(value, V.Load(correlationRow + i), sum);
                }

                trace += sum;
                double diagonal = curved * half * ((model.Drift2[j, r] * momentum[r]) + (model.Sharpe2[j, r] * model.Weighted[j, r]));
                row[r] += diagonal;
                diagonalTrace += diagonal;
            }

            TraceIntegral += path.Weight(j) * (trace.Sum() + diagonalTrace);
        }

        return true;
    }

    /// <summary>Multiplies a vector in place by a step's transposed transition matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void PullBack(int step, double* vector, double* scratch)
    {
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            (V.Load(vector + i) * V.Load(Shrink[step] + i)).Store(scratch + i);
        }

        Kernels.RowTimes(scratch, Carry(step), vector);
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            (V.Load(vector + i) * V.Load(Grow[step] + i)).Store(vector + i);
        }
    }
}
