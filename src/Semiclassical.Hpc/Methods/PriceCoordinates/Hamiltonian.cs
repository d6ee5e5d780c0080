using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>One thread's evaluation of a recorded Hamiltonian and its derivatives. Each method builds on the one before it.</summary>
internal sealed class Hamiltonian<V>(Arena arena, Frame frame, HamiltonianFormula formula)
    where V : unmanaged, ILanes<V>
{
    private readonly int n = frame.Count, nodes = formula.Formula.Instructions.Length;
    private readonly Differentiator<V> tape = new(arena, formula.Formula);
    private readonly Matrix diffusion = arena.Matrix(frame.Count, formula.Diffusion[0].Length), weighted = arena.Matrix(frame.Count, formula.Diffusion[0].Length);
    private readonly Matrix transposed = arena.Matrix(formula.Diffusion[0].Length, frame.Count), factor = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix myopicSlope = arena.Matrix(frame.Count, frame.Count), directions = arena.Matrix(3 * frame.Count, frame.Count);
    private readonly Matrix vectors = arena.Matrix(4, frame.Count);
    private readonly Row shock = arena.Row(formula.Diffusion[0].Length), excess = arena.Row(frame.Count);

    /// <summary>The last fault met since it was cleared.</summary>
    public Outcome? Fault { get; set; }

    public Matrix Covariance { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>w = C⁻¹e.</summary>
    public Row Myopic { get; } = arena.Row(frame.Count);

    /// <summary>H_p.</summary>
    public Row Velocity { get; } = arena.Row(frame.Count);

    /// <summary>H_x.</summary>
    public Row Gradient { get; } = arena.Row(frame.Count);

    /// <summary>H_xx.</summary>
    public Matrix Curvature { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>H_px: the derivative of the velocity.</summary>
    public Matrix Jacobian { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>The integrand of S0, H − p·H_p.</summary>
    public double Lagrangian => tape.ValueOf(formula.Value) - Rows<V>.Dot(vectors[3], Velocity);

    public double Unit(int asset) => tape.Value[formula.Units + asset];

    /// <summary>Takes each asset's volatility at these prices as its unit, writes the prices in those units and moves there.</summary>
    public bool Rescale(Row prices, Row position)
    {
        tape.Value.Slice(formula.Units, n).Fill(1);
        tape.Value.Slice(formula.InverseUnits, n).Fill(1);
        if (!Evaluate(prices, 0))
        {
            return false;
        }

        for (int i = 0; i < n; i++)
        {
            double volatility = TensorPrimitives.Norm<double>(diffusion[i]), unit = volatility > 0 ? volatility : 1;
            (tape.Value[formula.Units + i], tape.Value[formula.InverseUnits + i], position[i]) = (unit, 1 / unit, prices[i] / unit);
        }

        return MoveTo(position, 0);
    }

    /// <summary>Turns a path's positions into prices, and its momenta into gradients in the prices.</summary>
    public void ToPrices(Matrix positions, Matrix momenta)
    {
        var units = tape.Value.Slice(formula.Units, n);
        for (int node = 0; node < positions.Rows; node++)
        {
            TensorPrimitives.Multiply<double>(positions[node], units, positions[node]);
            TensorPrimitives.Divide<double>(momenta[node], units, momenta[node]);
        }
    }

    /// <summary>Evaluates the drift and diffusion, which is all that <see cref="Drift"/> needs. The time serves only to report a fault.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(Row position, double elapsed)
    {
        position.CopyTo(tape.Value.Slice(formula.Positions, n));
        tape.Forward(1, formula.ModelEnd);
        for (int i = 0; i < n; i++)
        {
            double sum = excess[i] = tape.ValueOf(formula.Excess[i]);
            Symbol[] row = formula.Diffusion[i];
            for (int j = 0; j < row.Length; j++)
            {
                sum += diffusion[i, j] = tape.ValueOf(row[j]);
            }

            if (!double.IsFinite(sum))
            {
                return Fail(double.IsFinite(excess[i]) ? "the diffusion is not a finite number" : "the drift is not a finite number", i, elapsed);
            }
        }

        return true;
    }

    /// <summary>Also finds the covariance and the myopic holdings.</summary>
    public bool MoveTo(Row position, double elapsed)
    {
        if (!Evaluate(position, elapsed))
        {
            return false;
        }

        Kernels.Transpose(diffusion, transposed);
        frame.Algebra.MultiplySymmetric(diffusion, transposed, Covariance);
        Covariance.CopyTo(factor);

        // The managed kernel leaves the failed pivot in place, which names the asset.
        LinearAlgebra.Managed.Cholesky(factor);
        for (int i = 0; i < n; i++)
        {
            if (!(factor[i, i] > Math.Sqrt(CovarianceCheck.SmallestPivot * Covariance[i, i])))
            {
                return Fail("the covariance is not positive definite", i, elapsed);
            }
        }

        excess.CopyTo(Myopic);
        Kernels.SolveFactored(factor, Myopic);
        Myopic.CopyTo(tape.Value.Slice(formula.Myopic, n));
        return true;
    }

    /// <summary>Finds the velocity alone.</summary>
    public void Drift(Row momentum)
    {
        Kernels.RowTimes(momentum, diffusion, shock);
        double k = frame.Investor.K;
        for (int i = 0; i < n; i++)
        {
            Velocity[i] = (frame.Investor.Coupling * Rows<V>.Dot(diffusion[i], shock)) + (k * excess[i]) + (frame.FinancingRates[i] * tape.Value[formula.Positions + i]);
        }
    }

    /// <summary>Finds the velocity and the gradient.</summary>
    public void SetMomentum(Row momentum)
    {
        momentum.CopyTo(vectors[3]);
        vectors[3].CopyTo(tape.Value.Slice(formula.Momenta, n));
        tape.Forward(formula.ModelEnd, nodes);
        tape.ClearAdjoints();
        tape.Adjoint[formula.Value.Node] = formula.Value.Factor;
        tape.Reverse(nodes);
        tape.Adjoint.Slice(formula.Positions, n).CopyTo(Gradient);
        tape.Adjoint.Slice(formula.Momenta, n).CopyTo(Velocity);
    }

    /// <summary>Finds the curvature and the Jacobian. The myopic holdings move with the prices, which adds a Schur complement.</summary>
    public void Linearise()
    {
        directions.Clear();
        directions.Slice(0, n).AddToDiagonal(1);
        for (int column = 0; column < n; column += V.Count)
        {
            Differentiate(column, twice: false);
            for (int i = 0; i < n; i++)
            {
                Curvature[i].Store(column, tape.AdjointTangent[formula.Positions + i]);
                Jacobian[i].Store(column, tape.AdjointTangent[formula.Momenta + i]);
                myopicSlope[i].Store(column, tape.AdjointTangent[formula.Myopic + i]);
            }
        }

        frame.Algebra.SolveTriangular(factor, myopicSlope, transposed: true);
        frame.Algebra.MultiplyTransposed(myopicSlope, myopicSlope, directions.Slice(0, n));
        Curvature.Set(Curvature, 1, directions);
        frame.Algebra.SolveTriangular(factor, myopicSlope, transposed: false);
    }

    /// <summary>Writes the derivative of the excess drift, a row for each asset. It spends the gradient's adjoints.</summary>
    public void WriteExcessSlope(Matrix slope)
    {
        for (int i = 0; i < n; i++)
        {
            tape.ClearAdjoints();
            tape.Adjoint[formula.Excess[i].Node] = formula.Excess[i].Factor;
            tape.Reverse(formula.ModelEnd);
            tape.Adjoint.Slice(formula.Positions, n).CopyTo(slope[i]);
        }
    }

    /// <summary>Writes twice the source of ∇S1, given P and a root R of the paths' covariance, Σ = R Rᵀ. It spends the gradient's adjoints.</summary>
    public void WriteSource(Matrix hessian, Matrix root, Row source)
    {
        // A stationary value's third derivative needs only the first derivative of w, so each direction is lifted to (u, P u, w′u).
        root.CopyTo(directions);
        frame.Algebra.Multiply(hessian, root, directions.Slice(n, n));
        frame.Algebra.Multiply(myopicSlope, root, directions.Slice(2 * n, n));
        vectors.Slice(0, 3).Clear();
        for (int column = 0; column < n; column += V.Count)
        {
            Differentiate(column, twice: true);
            for (int i = 0; i < 3 * n; i++)
            {
                vectors[i / n, i % n] += tape.AdjointCurve[formula.Positions + i].Sum();
            }
        }

        Kernels.RowTimes(vectors[1], hessian, source);
        Kernels.RowTimes(vectors[2], myopicSlope, vectors[1]);

        // ∇ tr(C P) has the weights 2 P B on the diffusion.
        frame.Algebra.Multiply(hessian, diffusion, weighted);
        tape.ClearAdjoints();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < weighted.Columns; j++)
            {
                tape.Adjoint[formula.Diffusion[i][j].Node] += 2 * weighted[i, j] * formula.Diffusion[i][j].Factor;
            }
        }

        tape.Reverse(formula.ModelEnd);
        for (int i = 0; i < n; i++)
        {
            source[i] += vectors[0, i] + vectors[1, i] + tape.Adjoint[formula.Positions + i];
        }
    }

    // The three blocks of inputs lie in consecutive nodes, as the directions' rows do.
    private void Differentiate(int column, bool twice)
    {
        for (int i = 0; i < 3 * n; i++)
        {
            tape.Tangent[formula.Positions + i] = directions[i].Load<V>(column);
        }

        tape.Directional(twice);
    }

    private bool Fail(string reason, int asset, double elapsed)
    {
        Fault = Outcome.Failed(reason, asset) with { Price = tape.Value[formula.Positions + asset] * Unit(asset), Elapsed = elapsed };
        return false;
    }
}
