using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The full equation of the reduced value s for one or two assets, ∂s/∂τ = ½ θᵀρ⁻¹θ + (b + (m/2) ρ∇s)·∇s + ½ tr(ρ ∇²s),
/// by central differences and Rosenbrock steps that are implicit along one axis at a time. Both are of second order.
/// An end near the edge of a domain reflects. At any other there is no noise along the axis and no drift outward.
/// </summary>
internal sealed class GridEquation
{
    private const double EasingRatio = 2;
    private const int MostEasingSteps = 64;

    private readonly GridAxis rows;
    private readonly GridAxis columns;
    private readonly ImplicitLines downRows;
    private readonly ImplicitLines alongColumns;
    private readonly double coupling;
    private readonly double correlation;
    private readonly double[] potential;
    private readonly double[] value;
    private readonly double[] trial;
    private readonly double[] firstRate;
    private readonly double[] secondRate;

    // The optimally steered drift along each axis, in cells a year.
    private readonly double[] rowDrift;
    private readonly double[] columnDrift;
    private readonly int width;

    /// <summary>The first asset moves from row to row, and the second from column to column.</summary>
    public GridEquation(Frame frame, GridAxis rows, GridAxis columns)
    {
        this.rows = rows;
        this.columns = columns;
        coupling = frame.Investor.Coupling;
        correlation = frame.Count > 1 ? frame.Covariance[0, 1] : 0;
        width = columns.Nodes.Length;
        downRows = new ImplicitLines(rows, along: width, lines: width, across: 1);
        alongColumns = new ImplicitLines(columns, along: 1, lines: rows.Nodes.Length, across: width);
        int size = rows.Nodes.Length * width;
        potential = new double[size];
        value = new double[size];
        trial = new double[size];
        firstRate = new double[size];
        secondRate = new double[size];
        rowDrift = new double[size];
        columnDrift = new double[size];
        for (int at = 0; at < size; at++)
        {
            double first = rows.Nodes[at / width].Sharpe;
            double second = columns.Nodes[at % width].Sharpe;
            double squares = (first * first) - (2 * correlation * first * second) + (second * second);
            potential[at] = squares / (2 * (1 - (correlation * correlation)));
        }
    }

    /// <summary>Solves back from the horizon, in steps that start short and lengthen as the value settles.</summary>
    public GridValue Solve(double timeLeft, double relaxations, int steps, CancellationToken cancellation)
    {
        double grading = Math.Asinh(Math.Sqrt(1 + relaxations));
        double reached = 0;
        for (int step = 1; step <= steps && !cancellation.IsCancellationRequested; step++)
        {
            double next = timeLeft * Math.Pow(Math.Sinh(grading * step / steps) / Math.Sinh(grading), 2);
            reached = step == 1 ? EaseIn(next) : reached;
            Advance(next - reached);
            reached = next;
        }

        return new GridValue(rows, columns, value, rate: firstRate);
    }

    /// <summary>After a solve, whether paths half way to an edge that the range meets are steered on toward it, and so can reach it.</summary>
    public bool LetsPathsReachEdge(AxisRange range)
    {
        GridAxis axis = range.Asset == 0 ? rows : columns;
        double DriftAt(int node) => range.Asset == 0
            ? rowDrift[(node * width) + columns.CentreNode]
            : columnDrift[(rows.CentreNode * width) + node];

        return (range.MeetsLowerEdge && DriftAt(axis.CentreNode / 2) < 0)
            || (range.MeetsUpperEdge && DriftAt((axis.CentreNode + axis.Nodes.Length) / 2) > 0);
    }

    // Near an edge the potential is so large that the steering outgrows a first step. Far shorter steps go first; this returns their sum.
    private double EaseIn(double firstStep)
    {
        double stiffness = Math.Abs(coupling) * TensorPrimitives.Max<double>(potential) * firstStep;
        double reached = 0;
        for (int left = (int)Math.Min(Math.Log(stiffness + 1, EasingRatio), MostEasingSteps); left > 0; left--)
        {
            double next = firstStep / Math.Pow(EasingRatio, left);
            Advance(next - reached);
            reached = next;
        }

        return reached;
    }

    // With W = I − hJ: W k₁ = F(s), W k₂ = F(s + h k₁) − 2 k₁, and s gains h (3 k₁ + k₂)/2. It is of second order for any J.
    private void Advance(double step)
    {
        Evaluate(value, firstRate);
        downRows.Factorise(step, rowDrift);
        alongColumns.Factorise(step, columnDrift);
        downRows.Solve(firstRate);
        alongColumns.Solve(firstRate);
        TensorPrimitives.MultiplyAdd(firstRate, step, value, trial);

        Evaluate(trial, secondRate);
        TensorPrimitives.MultiplyAdd(firstRate, -2, secondRate, secondRate);
        downRows.Solve(secondRate);
        alongColumns.Solve(secondRate);
        TensorPrimitives.MultiplyAdd(firstRate, 1.5 * step, value, value);
        TensorPrimitives.MultiplyAdd(secondRate, 0.5 * step, value, value);
    }

    // Writes ∂s/∂τ, and the steered drifts.
    [MethodImpl(AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<double> s, Span<double> rate)
    {
        for (int row = 0; row < rows.Nodes.Length; row++)
        {
            var first = new Direction(rows, row, width);
            for (int column = 0; column < width; column++)
            {
                var second = new Direction(columns, column, 1);
                int at = (row * width) + column;
                double firstSlope = first.Slope(s, at);
                double secondSlope = second.Slope(s, at);
                double firstSteer = coupling * (firstSlope + (correlation * secondSlope));
                double secondSteer = coupling * (secondSlope + (correlation * firstSlope));
                double sum = potential[at] + first.Rate(s, at, firstSteer, out rowDrift[at]) + second.Rate(s, at, secondSteer, out columnDrift[at]);
                if (first.IsInside && second.IsInside)
                {
                    double twist = s[at + width + 1] - s[at + width - 1] - s[at - width + 1] + s[at - width - 1];
                    sum += correlation * first.Stretch * second.Stretch * twist / 4;
                }

                rate[at] = sum;
            }
        }
    }

    /// <summary>One axis at one node, with the distances in storage to its neighbours: zero where there is none.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Direction(GridAxis axis, int node, int stride)
    {
        private readonly double drift = axis.Nodes[node].Drift;
        private readonly bool reflects = axis.Nodes[node].Reflects;
        private readonly int back = node == 0 ? 0 : stride;
        private readonly int ahead = node == axis.Nodes.Length - 1 ? 0 : stride;

        public double Stretch { get; } = axis.Nodes[node].Stretch;

        public bool IsInside => back == ahead && back != 0;

        /// <summary>∂s/∂ξ.</summary>
        [MethodImpl(AggressiveInlining)]
        public double Slope(ReadOnlySpan<double> s, int at) => Stretch * Difference(s, at);

        /// <summary>This axis's drift and diffusion of s, given its entry of m ρ∇s.</summary>
        [MethodImpl(AggressiveInlining)]
        public double Rate(ReadOnlySpan<double> s, int at, double steer, out double steeredDrift)
        {
            double halfSteered = drift + (Stretch * steer / 2);
            steeredDrift = drift + (Stretch * steer);
            if (IsInside)
            {
                double curvature = s[at + ahead] - (2 * s[at]) + s[at - back];
                return (halfSteered * Difference(s, at)) + (Stretch * Stretch * curvature / 2);
            }

            // Diffusion against a mirror is the same as a drift inward.
            int inward = Math.Sign(ahead - back);
            if (reflects)
            {
                steeredDrift = inward * Stretch * Stretch;
                return steeredDrift * Difference(s, at);
            }

            steeredDrift = halfSteered * inward > 0 && steeredDrift * inward > 0 ? steeredDrift : 0;
            return halfSteered * inward > 0 ? halfSteered * Difference(s, at) : 0;
        }

        [MethodImpl(AggressiveInlining)]
        private double Difference(ReadOnlySpan<double> s, int at) => (s[at + ahead] - s[at - back]) * (back == ahead ? 0.5 : 1);
    }
}
