using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Finds the path with no costly pass: a preconditioner roughly solves its equations, and Anderson mixing accelerates that.</summary>
internal sealed class AndersonIteration<V, TScheme>(Arena arena, SeparableFrame frame, IPathSystem<V, TScheme> preconditioner, int capacity)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private const int Depth = 4;
    private const int MostIterations = 60;

    /// <summary>A correction this many times the smallest so far means that the iteration is diverging.</summary>
    private const double Divergence = 100;

    // What a correction leaves is about its size times the rate at which they have been shrinking, unknown for the first.
    // So one of up to EarlyStop tolerances is the last, if it leaves under LeftOver of one.
    private const double EarlyStop = 30;
    private const double LeftOver = 0.1;

    private readonly Matrix corrections = arena.Matrix(capacity, frame.Count);

    // A row for each pass that is remembered, and a last one for the pass before this.
    private readonly Matrix correctionChanges = arena.Matrix(Depth + 1, capacity * frame.Stride);
    private readonly Matrix iterateChanges = arena.Matrix(Depth + 1, capacity * frame.Stride);
    private readonly Matrix gram = arena.Matrix(Depth, Depth);
    private readonly Matrix eliminated = arena.Matrix(Depth, Depth);
    private readonly Row weights = arena.Row(Depth);

    /// <summary>Improves the path until a correction is within the tolerance, and leaves the model fully evaluated on it. False if that fails.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Solve(SweepPath<V, TScheme> path, double tolerance, ref int iterations, CancellationToken cancellation)
    {
        Row iterate = path.Positions.Slice(1, path.Steps).Flat;
        Matrix gradient = path.Gradient.Slice(0, path.Steps);
        Matrix correction = corrections.Slice(0, path.Steps);
        double best = double.PositiveInfinity;
        for (int pass = 0; pass < MostIterations && !cancellation.IsCancellationRequested && path.Evaluate(higherDerivatives: false); pass++)
        {
            if (pass == 0 && !preconditioner.Factor(path, convex: false) && !preconditioner.Factor(path, convex: true))
            {
                return false;
            }

            iterations++;
            preconditioner.Solve(gradient, correction);
            double size = Rows<V>.Largest(correction.Flat);
            if (!(size < Divergence * best))
            {
                return false;
            }

            double leftOver = pass == 0 ? size : size * size / best;
            bool isLast = size <= EarlyStop * tolerance && (leftOver <= LeftOver * tolerance || (pass > 0 && size <= tolerance));
            best = Math.Min(best, size);
            Mix(iterate, correction.Flat, pass);
            if (isLast)
            {
                return path.Evaluate(higherDerivatives: true, withGradient: false);
            }
        }

        return false;
    }

    // Subtracts the correction, and then the mix of earlier changes that would best have cancelled it.
    [MethodImpl(AggressiveOptimization)]
    private void Mix(Row iterate, Row correction, int pass)
    {
        int slot = (pass + Depth - 1) % Depth;
        int depth = Math.Min(pass, Depth);
        Row lastCorrection = correctionChanges[Depth];
        Row lastIterate = iterateChanges[Depth];
        Row correctionChange = correctionChanges[slot].Slice(0, iterate.Length);
        Row iterateChange = iterateChanges[slot];
        for (int at = 0; at < iterate.Length; at += V.Count)
        {
            V step = correction.Load<V>(at);
            V next = iterate.Load<V>(at) - step;
            correctionChange.Store(at, step - lastCorrection.Load<V>(at));
            iterateChange.Store(at, next - lastIterate.Load<V>(at));
            lastCorrection.Store(at, step);
            lastIterate.Store(at, next);
            iterate.Store(at, next);
        }

        for (int a = 0; a < depth; a++)
        {
            gram[a, slot] = gram[slot, a] = Rows<V>.Dot(correctionChange, correctionChanges[a]);
            weights[a] = Rows<V>.Dot(correction, correctionChanges[a]);
        }

        SolveNormalEquations(depth);
        for (int a = 0; a < depth; a++)
        {
            Rows<V>.AddScaled(iterate, -weights[a], iterateChanges[a], iterate);
        }
    }

    // Symmetric elimination in the upper triangle. A direction that the others already span gets no weight.
    [MethodImpl(AggressiveOptimization)]
    private void SolveNormalEquations(int depth)
    {
        Matrix a = eliminated;
        Row x = weights;
        for (int i = 0; i < depth; i++)
        {
            for (int j = i; j < depth; j++)
            {
                a[i, j] = gram[i, j];
            }
        }

        for (int k = 0; k < depth; k++)
        {
            Row pivotRow = a[k];
            bool independent = pivotRow[k] > (1e-12 * gram[k, k]) + 1e-200;
            pivotRow[k] = independent ? 1 / pivotRow[k] : 0;
            for (int i = k + 1; i < depth; i++)
            {
                Row row = a[i];
                double factor = pivotRow[i] * pivotRow[k];
                x[i] -= factor * x[k];
                for (int j = i; j < depth; j++)
                {
                    row[j] -= factor * pivotRow[j];
                }
            }
        }

        for (int k = depth - 1; k >= 0; k--)
        {
            Row row = a[k];
            for (int j = k + 1; j < depth; j++)
            {
                x[k] -= row[j] * x[j];
            }

            x[k] *= row[k];
        }
    }
}
