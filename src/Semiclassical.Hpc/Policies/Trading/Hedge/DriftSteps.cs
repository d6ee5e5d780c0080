using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Moves the excess drifts θ by their own dynamics near a state, dθ = θ′ (θ dt + dM). It takes the midpoint rule,
/// which gives θ its stationary spread at any step.
/// </summary>
internal sealed class DriftSteps
{
    private readonly double step;
    private readonly Row move;

    // (1 − θ′ step/2)⁻¹ θ′: the whole matrix, or in a separable model one row with its diagonal.
    private readonly Matrix response;
    private readonly bool isDiagonal;

    public DriftSteps(Arena arena, Expander expander, double step)
    {
        Frame frame = expander.Value.Frame;
        int n = frame.Count;
        this.step = step;
        move = arena.Row(n);
        isDiagonal = frame is SeparableFrame;
        response = arena.Matrix(isDiagonal ? 1 : n, n);
        if (frame is SeparableFrame separable)
        {
            var model = new Coefficients(arena, nodes: 1, n);
            separable.Evaluate(expander.Point.Position.AsMatrix, model, higherDerivatives: false);
            for (int i = 0; i < n; i++)
            {
                response[0, i] = model.Sharpe1[0, i] / (1 - (step / 2 * model.Sharpe1[0, i]));
            }

            return;
        }

        Matrix implicitHalf = arena.Matrix(n, n);
        int[] pivots = new int[n];
        new LocalDrift(expander.Value).WriteSlopes(expander.Point, response, implicitHalf);
        implicitHalf.SetIdentity();
        implicitHalf.Set(implicitHalf, -step / 2, response);
        frame.Algebra.Lu(implicitHalf, pivots);
        frame.Algebra.SolveLu(implicitHalf, pivots, response);
    }

    /// <summary>Whether no θ moves at all, so that there is nothing to hedge.</summary>
    public bool AreStill => response.Largest() == 0;

    /// <summary>How one θ answers a move in one ξ.</summary>
    public double Response(int of, int to) => isDiagonal ? (of == to ? response[0, of] : 0) : response[of, to];

    /// <summary>Takes one step, with a year's noise in the shock times its size.</summary>
    public void Advance(Row drifts, Row shock, double shockSize)
    {
        TensorPrimitives.Multiply<double>(drifts, step, move);
        TensorPrimitives.MultiplyAdd<double>(shock, shockSize, move, move);
        for (int i = 0; i < drifts.Length; i++)
        {
            drifts[i] += isDiagonal ? response[0, i] * move[i] : TensorPrimitives.Dot<double>(response[i], move);
        }
    }
}
