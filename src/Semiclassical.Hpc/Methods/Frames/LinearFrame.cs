using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A linear model in ξ = x, or a log-linear one in ξ = log x, where signals keep ξ = x. Its excess drift there is e₀ + E ξ.
/// A signal costs nothing to finance, so its row of that is its whole drift.
/// </summary>
internal sealed class LinearFrame : Frame
{
    private readonly bool[] inLogs;
    private readonly Matrix myopicGain;
    private readonly Row myopicOffset;

    public LinearFrame(LinearModel model, Investor investor, LinearAlgebra algebra)
        : base(model, investor, algebra)
    {
        inLogs = [.. Enumerable.Range(0, Count).Select(model.InLogs)];
        Covariance = Arena.Matrix(model.CovarianceMatrix);
        Hedge = new SignalHedge(Arena, Count, Signals);
        Precision = InvertTradedBlock();
        Mass = Covariance;
        if (HasSignals)
        {
            Mass = Arena.Matrix(Count, Count);
            Hedge.WriteMass(Covariance, investor, Mass);
        }

        ExcessOffset = Arena.Row([.. model.Intercept]);
        ExcessGain = Arena.Matrix(model.ReversionMatrix);
        ExcessGain.Scale(-1);
        for (int i = 0; i < Count; i++)
        {
            ExcessOffset[i] -= inLogs[i] ? FinancingRates[i] : 0;
            ExcessGain[i, i] -= inLogs[i] ? 0 : FinancingRates[i];
        }

        myopicGain = Arena.Matrix(Count, Count);
        myopicOffset = Arena.Row(Count);
        algebra.MultiplyTransposed(ExcessGain, Precision, myopicGain);
        Kernels.RowTimes(ExcessOffset, Precision, myopicOffset);
    }

    public override bool IsLinear => true;

    public SignalHedge Hedge { get; }

    public override Matrix Mass { get; }

    /// <summary>e₀.</summary>
    public Row ExcessOffset { get; }

    /// <summary>E.</summary>
    public Matrix ExcessGain { get; }

    public bool InLogs(int asset) => inLogs[asset];

    public override void Locate(ReadOnlySpan<double> prices, Point point)
    {
        for (int i = 0; i < Count; i++)
        {
            Place(i, prices[i], point);
        }

        Kernels.RowTimes(point.Position, myopicGain, point.Myopic);
        for (int i = 0; i < Count; i++)
        {
            point.Myopic[i] += myopicOffset[i];
        }
    }

    public override double Relocate(int asset, double price, Point point)
    {
        double before = point.Position[asset];
        Place(asset, price, point);
        double step = point.Position[asset] - before;
        TensorPrimitives.MultiplyAdd<double>(myopicGain[asset], step, point.Myopic, point.Myopic);
        return step;
    }

    public override void ToHedge(Row gradient) => Hedge.ToHedge(gradient);

    public override void WriteDriftSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope)
    {
        ExcessGain.CopyTo(sharpeSlope);
        scaleSlope.Clear();
        for (int i = 0; i < Count; i++)
        {
            scaleSlope[i, i] = point.Slope[i];
        }
    }

    public override double Price(int asset, double position) => inLogs[asset] ? Math.Exp(position) : position;

    public override double Scale(int asset, double price) => inLogs[asset] ? price : 1;

    public override void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, Row edge)
    {
        Algebra.Multiply(ExcessGain, positions, bundle.Sharpe);
        for (int i = 0; i < Count; i++)
        {
            double financingOffset = inLogs[i] ? FinancingRates[i] - (Covariance[i, i] / 2) : 0;
            TensorPrimitives.Add<double>(bundle.Sharpe[i], ExcessOffset[i], bundle.Sharpe[i]);
            bundle.Financing1[i].Fill(inLogs[i] ? 0 : FinancingRates[i]);
            TensorPrimitives.MultiplyAdd<double>(positions[i], bundle.Financing1[i], financingOffset, bundle.Financing[i]);
        }
    }

    public override void PullBack(Bundle bundle, Matrix vectors, Matrix result) => Algebra.MultiplyTransposed(ExcessGain, vectors, result);

    [MethodImpl(AggressiveInlining)]
    private void Place(int asset, double price, Point point)
    {
        bool isLog = inLogs[asset];
        point.Prices[asset] = price;
        point.Position[asset] = isLog ? Math.Log(price) : price;
        point.InverseScale[asset] = isLog ? 1 / price : 1;
        point.Slope[asset] = isLog ? 1 : 0;
    }

    // Also gives the hedge its ratios.
    private Matrix InvertTradedBlock()
    {
        var scratch = new Arena();
        Matrix traded = scratch.Matrix(Count, Count);
        Covariance.CopyTo(traded);
        Hedge.MaskSignals(traded);
        Matrix precision = Invert(traded);
        foreach (int signal in Signals)
        {
            precision[signal, signal] = 0;
        }

        if (HasSignals)
        {
            Algebra.Cholesky(traded);
            Hedge.Update(Covariance, traded);
        }

        GC.KeepAlive(scratch);
        return precision;
    }
}
