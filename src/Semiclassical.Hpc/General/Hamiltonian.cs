using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

/// <summary>One thread's evaluation of a recorded Hamiltonian and its derivatives. Each method builds on the one before it.</summary>
internal sealed unsafe class Hamiltonian<V>(Arena arena, Frame frame, HamiltonianFormula formula)
    where V : unmanaged, ILanes<V>
{
    private readonly int n = frame.Count, nodes = formula.Formula.Instructions.Length;
    private readonly Differentiator<V> tape = new(arena, formula.Formula);
    private readonly Matrix diffusion = arena.Matrix(frame.Count, formula.Diffusion[0].Length), weighted = arena.Matrix(frame.Count, formula.Diffusion[0].Length);
    private readonly Matrix transposed = arena.Matrix(formula.Diffusion[0].Length, frame.Count), factor = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix myopicSlope = arena.Matrix(frame.Count, frame.Count), directions = arena.Matrix(3 * frame.Count, frame.Count);
    private readonly Matrix vectors = arena.Matrix(4, frame.Count);
    private readonly double* shock = arena.Vector(formula.Diffusion[0].Length), excess = arena.Vector(frame.Count);

    /// <summary>The last fault met since it was cleared.</summary>
    public Outcome? Fault { get; set; }

    public Matrix Covariance { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>w = C⁻¹e.</summary>
    public double* Myopic { get; } = arena.Vector(frame.Count);

    /// <summary>H_p.</summary>
    public double* Velocity { get; } = arena.Vector(frame.Count);

    /// <summary>H_x.</summary>
    public double* Gradient { get; } = arena.Vector(frame.Count);

    /// <summary>H_xx.</summary>
    public Matrix Curvature { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>H_px: the derivative of the velocity.</summary>
    public Matrix Jacobian { get; } = arena.Matrix(frame.Count, frame.Count);

    /// <summary>The integrand of S0, H − p·H_p.</summary>
    public double Lagrangian => tape.ValueOf(formula.Value) - Rows<V>.Dot(vectors[3], Velocity, n);

    public double Unit(int asset) => tape.Value[formula.Units + asset];

    /// <summary>Takes each asset's volatility at these prices as its unit, writes the prices in those units and moves there.</summary>
    public bool Rescale(double* prices, double* position)
    {
        new Span<double>(tape.Value + formula.Units, n).Fill(1);
        new Span<double>(tape.Value + formula.InverseUnits, n).Fill(1);
        if (!Evaluate(prices, 0))
        {
            return false;
        }

        for (int i = 0; i < n; i++)
        {
            double volatility = TensorPrimitives.Norm<double>(diffusion.Row(i)), unit = volatility > 0 ? volatility : 1;
            (tape.Value[formula.Units + i], tape.Value[formula.InverseUnits + i], position[i]) = (unit, 1 / unit, prices[i] / unit);
        }

        return MoveTo(position, 0);
    }

    /// <summary>Turns a path's positions into prices, and its momenta into gradients in the prices.</summary>
    public void ToPrices(Matrix positions, Matrix momenta)
    {
        var units = new ReadOnlySpan<double>(tape.Value + formula.Units, n);
        for (int node = 0; node < positions.Rows; node++)
        {
            TensorPrimitives.Multiply(positions.Row(node), units, positions.Row(node));
            TensorPrimitives.Divide(momenta.Row(node), units, momenta.Row(node));
        }
    }

    /// <summary>Evaluates the drift and diffusion, which is all that <see cref="Drift"/> needs. The time serves only to report a fault.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(double* position, double elapsed)
    {
        new Span<double>(position, n).CopyTo(new Span<double>(tape.Value + formula.Positions, n));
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
    public bool MoveTo(double* position, double elapsed)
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

        new Span<double>(excess, n).CopyTo(new Span<double>(Myopic, n));
        Kernels.SolveFactored(factor, new Span<double>(Myopic, n));
        new Span<double>(Myopic, n).CopyTo(new Span<double>(tape.Value + formula.Myopic, n));
        return true;
    }

    /// <summary>Finds the velocity alone.</summary>
    public void Drift(double* momentum)
    {
        Kernels.RowTimes(momentum, diffusion, shock);
        (_, double k, double rate) = frame.Investor;
        for (int i = 0; i < n; i++)
        {
            Velocity[i] = (frame.Investor.Coupling * Rows<V>.Dot(diffusion[i], shock, diffusion.Columns)) + (k * excess[i]) + (rate * tape.Value[formula.Positions + i]);
        }
    }

    /// <summary>Finds the velocity and the gradient.</summary>
    public void SetMomentum(double* momentum)
    {
        new Span<double>(momentum, n).CopyTo(vectors.Row(3));
        vectors.Row(3).CopyTo(new Span<double>(tape.Value + formula.Momenta, n));
        tape.Forward(formula.ModelEnd, nodes);
        tape.ClearAdjoints();
        tape.Adjoint[formula.Value.Node] = formula.Value.Factor;
        tape.Reverse(nodes);
        new Span<double>(tape.Adjoint + formula.Positions, n).CopyTo(new Span<double>(Gradient, n));
        new Span<double>(tape.Adjoint + formula.Momenta, n).CopyTo(new Span<double>(Velocity, n));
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
                tape.AdjointTangent[formula.Positions + i].Store(Curvature[i] + column);
                tape.AdjointTangent[formula.Momenta + i].Store(Jacobian[i] + column);
                tape.AdjointTangent[formula.Myopic + i].Store(myopicSlope[i] + column);
            }
        }

        frame.Algebra.SolveTriangular(factor, myopicSlope, transposed: true);
        frame.Algebra.MultiplyTransposed(myopicSlope, myopicSlope, directions.Slice(0, n));
        Curvature.Set(Curvature, 1, directions);
        frame.Algebra.SolveTriangular(factor, myopicSlope, transposed: false);
    }

    /// <summary>Writes twice the source of ∇S1, given P and a root R of the spread, Σ = R Rᵀ. It spends the gradient's adjoints.</summary>
    public void WriteSource(Matrix hessian, Matrix root, double* source)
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
            tape.Tangent[formula.Positions + i] = V.Load(directions[i] + column);
        }

        tape.Directional(twice);
    }

    private bool Fail(string reason, int asset, double elapsed)
    {
        Fault = Outcome.Failed(reason, asset) with { Price = tape.Value[formula.Positions + asset] * Unit(asset), Elapsed = elapsed };
        return false;
    }
}
