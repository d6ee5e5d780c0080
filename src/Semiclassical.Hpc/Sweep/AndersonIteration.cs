namespace Semiclassical.Hpc;

/// <summary>Finds the path in O(n²) a step: the normal modes precondition its equations, and Anderson mixing accelerates them.</summary>
internal sealed unsafe class AndersonIteration<V>(Arena arena, SeparableFrame frame, NormalModes modes, int capacity)
    where V : unmanaged, ILanes<V>
{
    public const int Matrices = (2 * Depth) + 6;

    private const int Depth = 5;
    private const int MostIterations = 60;

    private readonly Matrix modal = arena.Matrix(capacity, frame.Count);
    private readonly Matrix correction = arena.Matrix(capacity, frame.Count);
    private readonly Matrix inversePivots = arena.Matrix(capacity, frame.Count);
    private readonly Matrix multipliers = arena.Matrix(capacity, frame.Count);
    private readonly Matrix correctionChanges = arena.Matrix(Depth + 1, capacity * frame.Stride);
    private readonly Matrix iterateChanges = arena.Matrix(Depth + 1, capacity * frame.Stride);
    private readonly Matrix gram = arena.Matrix(Depth, Depth);

    /// <summary>Improves the path until a correction is within the tolerance, and leaves it fully evaluated. False if that fails.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Solve(LeapfrogPath<V> path, double tolerance, ref int iterations, CancellationToken cancellation)
    {
        int steps = path.Steps, length = steps * frame.Stride;
        double* x = path.Positions[1], f = correction.Data, lastCorrection = correctionChanges[Depth], lastIterate = iterateChanges[Depth];
        double* weights = stackalloc double[Depth];
        double best = double.PositiveInfinity;
        Factor(path);
        for (int pass = 0; pass < MostIterations && !cancellation.IsCancellationRequested && path.Evaluate(higherDerivatives: false); pass++)
        {
            iterations++;
            Precondition(path);
            double size = Rows<V>.Largest(f, length);
            if (!(size < 100 * best))
            {
                return false;
            }

            // What a correction leaves is about its size times the rate at which they have been shrinking.
            bool last = size <= tolerance || (pass > 0 && size <= 30 * tolerance && size * size <= 0.1 * tolerance * best);
            best = Math.Min(best, size);
            int slot = (pass + Depth - 1) % Depth, depth = Math.Min(pass, Depth);
            double* correctionChange = correctionChanges[slot], iterateChange = iterateChanges[slot];
            for (int at = 0; at < length; at += V.Count)
            {
                V step = V.Load(f + at), next = V.Load(x + at) - step;
                (step - V.Load(lastCorrection + at)).Store(correctionChange + at);
                (next - V.Load(lastIterate + at)).Store(iterateChange + at);
                step.Store(lastCorrection + at);
                next.Store(lastIterate + at);
                next.Store(x + at);
            }

            for (int a = 0; a < depth; a++)
            {
                gram[a, slot] = gram[slot, a] = Rows<V>.Dot(correctionChanges[a], correctionChange, length);
                weights[a] = Rows<V>.Dot(correctionChanges[a], f, length);
            }

            SolveNormalEquations(weights, depth);
            for (int a = 0; a < depth; a++)
            {
                Rows<V>.AddScaled(x, -weights[a], iterateChanges[a], x, length);
            }

            if (last)
            {
                return path.Evaluate(higherDerivatives: true);
            }
        }

        return false;
    }

    // A direction that the others already span gets no weight.
    [MethodImpl(AggressiveOptimization)]
    private void SolveNormalEquations(double* weights, int depth)
    {
        double* a = stackalloc double[Depth * Depth];
        for (int i = 0; i < depth; i++)
        {
            for (int j = i; j < depth; j++)
            {
                a[(i * Depth) + j] = gram[i, j];
            }
        }

        for (int k = 0; k < depth; k++)
        {
            double* row = a + (k * Depth);
            row[k] = row[k] > (1e-12 * gram[k, k]) + 1e-200 ? 1 / row[k] : 0;
            for (int i = k + 1; i < depth; i++)
            {
                double factor = row[i] * row[k];
                weights[i] -= factor * weights[k];
                for (int j = i; j < depth; j++)
                {
                    a[(i * Depth) + j] -= factor * row[j];
                }
            }
        }

        for (int k = depth - 1; k >= 0; k--)
        {
            for (int j = k + 1; j < depth; j++)
            {
                weights[k] -= a[(k * Depth) + j] * weights[j];
            }

            weights[k] *= a[(k * Depth) + k];
        }
    }

    // Each mode's equations are tridiagonal in time; this eliminates them from the horizon backward.
    [MethodImpl(AggressiveOptimization)]
    private void Factor(LeapfrogPath<V> path)
    {
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V squared = V.Load(modes.SquaredRate + i), averaged = V.Load(modes.AveragedPart + i), carried = V.Load(modes.Damping + i);
            for (int j = path.Steps - 1; j >= 0; j--)
            {
                double h = path.Step[j];
                V link = V.All(1 / h) - (V.All(h / 4) * averaged);
                V own = V.MultiplyAdd(V.All(h / 2), squared, link);
                V inverse = V.All(1) / (own + carried);
                inverse.Store(inversePivots[j] + i);
                (link * inverse).Store(multipliers[j] + i);
                carried = own - (link * link * inverse);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Precondition(LeapfrogPath<V> path)
    {
        int steps = path.Steps;
        frame.Algebra.Multiply(path.Gradient.Slice(0, steps), modes.ToModes, modal.Slice(0, steps));
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V carried = V.Zero;
            for (int j = steps - 1; j >= 0; j--)
            {
                V sum = V.Load(modal[j] + i) + carried;
                (sum * V.Load(inversePivots[j] + i)).Store(modal[j] + i);
                carried = sum * V.Load(multipliers[j] + i);
            }

            carried = V.Zero;
            for (int j = 0; j < steps; j++)
            {
                carried = V.MultiplyAdd(carried, V.Load(multipliers[j] + i), V.Load(modal[j] + i));
                carried.Store(modal[j] + i);
            }
        }

        frame.Algebra.Multiply(modal.Slice(0, steps), modes.FromModes, correction.Slice(0, steps));
    }
}
