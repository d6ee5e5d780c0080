using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A factor model in which θ does not depend on the prices, as in a lognormal book. There is nothing to hedge, so the myopic holdings are
/// the optimum, and S0 = (τ/2) θᵀρ⁻¹θ is the whole value.
/// </summary>
internal sealed class SteadyEngine(FactorForm factors) : Engine
{
    public override SolveMethod Method => SolveMethod.ClosedForm;

    public override FactorForm Factors => factors;

    public override Evaluator CreateEvaluator(Expansion shape) => new SteadyEvaluator(factors);

    private sealed class SteadyEvaluator : Evaluator
    {
        private readonly Arena arena = new();
        private readonly FactorForm factors;
        private readonly Row sharpe;

        public SteadyEvaluator(FactorForm factors)
        {
            this.factors = factors;
            sharpe = arena.Row(factors.Count);
        }

        public override Outcome Evaluate(double timeLeft, Point point, Expansion result, CancellationToken cancellation)
        {
            result.Clear();
            factors.Multiply(point.Myopic, sharpe);
            result.S0 = timeLeft / 2 * TensorPrimitives.Dot<double>(sharpe, point.Myopic);
            return new(SolveStatus.Converged);
        }

        /// <summary>Characteristics are traced with the factors multiplied out.</summary>
        public override bool Trace(ReadOnlySpan<double> elapsed, Point point, Matrix positions, Matrix momenta) => false;
    }
}
