using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>A linear model in ξ = x, or a log-linear one in ξ = log x. Its excess drift there is e₀ + E ξ.</summary>
internal sealed class LinearFrame : Frame
{
    private readonly Matrix myopicGain;
    private readonly Row myopicOffset;

    public LinearFrame(LinearModel model, Investor investor, LinearAlgebra algebra)
        : base(model, investor, algebra)
    {
        IsLogarithmic = model.IsLogarithmic;
        Covariance = Arena.Matrix(model.CovarianceMatrix);
        Precision = Invert(Covariance);
        ExcessOffset = Arena.Row([.. model.Intercept.Select((value, i) => IsLogarithmic ? value - FinancingRates[i] : value)]);
        ExcessGain = Arena.Matrix(model.ReversionMatrix);
        ExcessGain.Scale(-1);
        for (int i = 0; i < Count && !IsLogarithmic; i++)
        {
            ExcessGain[i, i] -= FinancingRates[i];
        }

        myopicGain = Arena.Matrix(Count, Count);
        myopicOffset = Arena.Row(Count);
        algebra.MultiplyTransposed(ExcessGain, Precision, myopicGain);
        Kernels.RowTimes(ExcessOffset, Precision, myopicOffset);
    }

    public override bool IsLinear => true;

    public bool IsLogarithmic { get; }

    public Row ExcessOffset { get; }

    public Matrix ExcessGain { get; }

    public override void Locate(ReadOnlySpan<double> prices, Point point)
    {
        for (int i = 0; i < Count; i++)
        {
            point.Prices[i] = prices[i];
            (point.Position[i], point.InverseScale[i], point.Slope[i]) = IsLogarithmic ? (Math.Log(prices[i]), 1 / prices[i], 1) : (prices[i], 1, 0);
        }

        Kernels.RowTimes(point.Position, myopicGain, point.Myopic);
        for (int i = 0; i < Count; i++)
        {
            point.Myopic[i] += myopicOffset[i];
        }
    }

    public override void WriteDriftSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope)
    {
        ExcessGain.CopyTo(sharpeSlope);
        scaleSlope.Clear();
        for (int i = 0; i < Count; i++)
        {
            scaleSlope[i, i] = point.Slope[i];
        }
    }

    public override double Price(int asset, double position) => IsLogarithmic ? Math.Exp(position) : position;

    public override double Scale(int asset, double price) => IsLogarithmic ? price : 1;

    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, Row edge)
    {
        Algebra.Multiply(ExcessGain, positions, bundle.Sharpe);
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.Add<double>(bundle.Sharpe[i], ExcessOffset[i], bundle.Sharpe[i]);
            bundle.Financing1[i].Fill(IsLogarithmic ? 0 : FinancingRates[i]);
            TensorPrimitives.MultiplyAdd<double>(positions[i], bundle.Financing1[i], IsLogarithmic ? FinancingRates[i] - (Covariance[i, i] / 2) : 0, bundle.Financing[i]);
        }
    }

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) => Algebra.MultiplyTransposed(ExcessGain, vectors, result);
}
