using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Measures a pull's motion where ρ = D + F Fᵀ, in n f². With M the bracket in G and N = M F, G = A + F Nᵀ for A = θ′ + D M,
/// and s² = diag(G F FᵀGᵀ + A D Aᵀ + 2 A D N Fᵀ + F NᵀD N Fᵀ). In A D Aᵀ the squares of P's entries off its diagonal are left out:
/// together they are smaller than the diagonal's by about f/n.
/// </summary>
internal sealed class FactorPullGauge(Arena arena, Policy policy, FactorForm factors) : PullGauge(arena, policy)
{
    private readonly Coefficients model = new(arena, nodes: 1, factors.Count);
    private readonly Matrix responses = arena.Matrix(factors.Rank, factors.Count);
    private readonly Row weights = arena.Row(factors.Rank);
    private readonly Row scaled = arena.Row(factors.Count);
    private readonly Row product = arena.Row(factors.Count);
    private readonly Row throughFactors = arena.Row(factors.Count);

    private Row SharpeSlope => model.Sharpe1[0];

    protected override void WriteNoise(Expander expander, double hedgeWeight, Row exposures, Row noise)
    {
        ((SeparableFrame)Frame).Evaluate(expander.Point.Position.AsMatrix, model, higherDerivatives: false);
        noise.Clear();
        if (Rows<Lanes128>.Largest(SharpeSlope) == 0 && Rows<Lanes128>.Largest(exposures) == 0)
        {
            return;
        }

        var bracket = new Bracket(expander, hedgeWeight, exposures);
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            bracket.Multiply(factors.Loadings[factor], responses[factor]);
        }

        AddOwnPart(bracket, noise);
        for (int factor = 0; factor < factors.Rank; factor++)
        {
            AddFactorPart(bracket, factor, noise);
        }

        TensorPrimitives.Max<double>(noise, 0, noise);
        TensorPrimitives.Sqrt<double>(noise, noise);
    }

    protected override void WriteFading(Expander expander, Row excessDrift, Row decay, Row drift)
    {
        for (int i = 0; i < factors.Count; i++)
        {
            decay[i] = -SharpeSlope[i];
            drift[i] = SharpeSlope[i] * (excessDrift[i] + Financing(expander.Point, i, expander.Point.Slope[i], variance: 1));
        }
    }

    // diag(A D Aᵀ), where A is a diagonal and the term k D z zᵀ.
    private void AddOwnPart(in Bracket bracket, Row variance)
    {
        Row z = bracket.Exposures;
        TensorPrimitives.Multiply<double>(factors.Own, z, scaled);
        double ownVariance = TensorPrimitives.Dot<double>(scaled, z);
        WriteOwnSlopeTimes(bracket, scaled);
        for (int i = 0; i < factors.Count; i++)
        {
            double diagonal = SharpeSlope[i] + (factors.Own[i] * bracket.Diagonal(i));
            double ofWealth = Frame.Investor.K * scaled[i];
            variance[i] += (diagonal * diagonal * factors.Own[i]) + (ofWealth * ((2 * product[i]) - (ofWealth * ownVariance)));
        }
    }

    private void AddFactorPart(in Bracket bracket, int factor, Row variance)
    {
        // One column of G F.
        Row loadings = factors.Loadings[factor];
        factors.Multiply(responses[factor], product);
        TensorPrimitives.MultiplyAdd<double>(SharpeSlope, loadings, product, product);
        TensorPrimitives.MultiplyAdd<double>(product, product, variance, variance);

        // One column of (2 A + F Nᵀ) D N.
        TensorPrimitives.Multiply<double>(factors.Own, responses[factor], scaled);
        WriteOwnSlopeTimes(bracket, scaled);
        Kernels.TimesColumn(responses, scaled, weights);
        Kernels.RowTimes(weights, factors.Loadings, throughFactors);
        TensorPrimitives.MultiplyAdd<double>(product, 2, throughFactors, product);
        TensorPrimitives.MultiplyAdd<double>(product, loadings, variance, variance);
    }

    // product = A x.
    private void WriteOwnSlopeTimes(in Bracket bracket, Row x)
    {
        bracket.Multiply(x, product);
        TensorPrimitives.Multiply<double>(factors.Own, product, product);
        TensorPrimitives.MultiplyAdd<double>(SharpeSlope, x, product, product);
    }

    /// <summary>M = α κ P − diag(z c) + k z zᵀ.</summary>
    private readonly record struct Bracket(Expander Expander, double HedgeWeight, Row Exposures)
    {
        /// <summary>An entry of the diagonal, without the last term.</summary>
        public double Diagonal(int i) => (HedgeWeight * Expander.Expansion.HessianDiagonal(i)) - (Exposures[i] * Expander.Point.Slope[i]);

        public void Multiply(Row x, Row y)
        {
            Expander.Expansion.MultiplyHessian(x, y);
            Row slope = Expander.Point.Slope;
            double ofWealth = Expander.Value.Frame.Investor.K * TensorPrimitives.Dot<double>(Exposures, x);
            for (int i = 0; i < y.Length; i++)
            {
                y[i] = (HedgeWeight * y[i]) + (Exposures[i] * (ofWealth - (slope[i] * x[i])));
            }
        }
    }
}
