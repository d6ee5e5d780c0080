using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

/// <summary>A linear model in ξ = x, or a log-linear one in ξ = log x. Its excess drift there is e₀ + E ξ.</summary>
internal sealed unsafe class LinearFrame : Frame
{
    private readonly Matrix myopicGain;
    private readonly double* myopicOffset;

    public LinearFrame(LinearModel model, Investor investor, LinearAlgebra algebra)
        : base(model.Count, investor, algebra)
    {
        IsLogarithmic = model.IsLogarithmic;
        Covariance = Arena.Matrix(model.CovarianceMatrix);
        Precision = Invert(Covariance);
        ExcessOffset = Arena.Vector([.. model.Intercept.Select(value => IsLogarithmic ? value - investor.Rate : value)]);
        ExcessGain = Arena.Matrix(model.ReversionMatrix);
        ExcessGain.Scale(-1);
        ExcessGain.AddToDiagonal(IsLogarithmic ? 0 : -investor.Rate);
        myopicGain = Arena.Matrix(Count, Count);
        myopicOffset = Arena.Vector(Count);
        algebra.MultiplyTransposed(ExcessGain, Precision, myopicGain);
        Kernels.RowTimes(ExcessOffset, Precision, myopicOffset);
    }

    public override bool IsLinear => true;

    public bool IsLogarithmic { get; }

    public double* ExcessOffset { get; }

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

    public override double Price(int asset, double position) => IsLogarithmic ? Math.Exp(position) : position;

    public override double Scale(int asset, double price) => IsLogarithmic ? price : 1;

    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, double* edge)
    {
        Algebra.Multiply(ExcessGain, positions, bundle.Sharpe);
        double slope = IsLogarithmic ? 0 : Investor.Rate;
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.Add<double>(bundle.Sharpe.Row(i), ExcessOffset[i], bundle.Sharpe.Row(i));
            bundle.Carry1.Row(i).Fill(slope);
            TensorPrimitives.MultiplyAdd<double>(positions.Row(i), bundle.Carry1.Row(i), IsLogarithmic ? Investor.Rate - (Covariance[i, i] / 2) : 0, bundle.Carry.Row(i));
        }
    }

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) => Algebra.MultiplyTransposed(ExcessGain, vectors, result);
}
