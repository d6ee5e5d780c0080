using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>When the passes over matrices may run in single precision, and how far its rounding moves their results.</summary>
internal sealed class PrecisionRule
{
    // One mesh's rounding, as shares of S1 and of g. Fitted to the differences between the two precisions on random problems;
    // the stress project's `random` command checks them in its rows for cold and warm solves.
    private const double ValueRounding = 2.5e-8;
    private const double GradientRounding = 1.1e-7;

    /// <summary>S1 can be a small difference of larger terms, so it counts as this much more, in the measure of the tolerance.</summary>
    private const double HiddenValue = 0.2;

    // Where one asset nearly follows others, tr(ρP) is a small difference of P's entries, and each step's inverse loses digits too.
    // Past this conditioning, the rounding of S1 is at least the share below of those entries, for each unit more.
    private const double HarmlessConditioning = 2.5;
    private const double CancelledRounding = 3e-8;

    /// <summary>A bias is the same on every mesh, so the extrapolation does not amplify it as it does the rest.</summary>
    private const double BiasShare = 0.25;

    // Over a long step P is a difference of large terms. The rounding of S1 and of g starts to grow past these values of hω.
    private const double ValueStep = 6;
    private const double GradientStep = 10;

    // The assets' roundings partly cancel: the first share stays, and the second falls with the root of the number that count in P.
    private const double CommonShare = 0.6;
    private const double OwnShare = 2;

    // Below this k = 1/γ the drift hardly tells the assets apart, so they round alike, by this factor more.
    private const double DampedK = 0.2;
    private const double UndampedFactor = 1.8;

    /// <summary>About the sum of the sizes of an extrapolation's weights.</summary>
    private const double Amplification = 12;

    /// <summary>The share of the tolerance that rounding may take.</summary>
    private const double Share = 0.7;

    /// <summary>Past this time left, or below its inverse, products of the model's rates could leave the range of singles.</summary>
    private const double LongestTime = 1e12;

    /// <summary>Past this ωτ, a slow asset's rounding would pile up over leapfrog's many short steps.</summary>
    private const double MostLeapfrogStiffness = 10;

    private readonly SeparableFrame frame;
    private readonly double tolerance;
    private readonly double bias;
    private readonly double[] terms;
    private readonly double undampedFactor;

    // The largest ratio of an asset's variance to the part of it that the other assets leave unexplained.
    private readonly double conditioning;

    private double valueRounding;
    private double gradientRounding;
    private double cancelledRounding;

    public PrecisionRule(SweepForm form, SolverOptions options)
    {
        frame = form.Frame;
        bias = BiasShare * ((form as DenseForm)?.SinglePrecisionBias ?? 0);
        terms = new double[frame.Count];
        tolerance = options.Tolerance;
        undampedFactor = frame.Investor.K < DampedK ? UndampedFactor : 1;
        conditioning = Enumerable.Range(0, frame.Count).Max(i => frame.PrecisionDiagonal[i]);

        // With γ below 1 a conjugate point may lie just past the horizon, and would magnify rounding without bound.
        bool isStable = frame.Investor.Coupling <= 0;
        bool savesRegisters = frame.Count > Simd.Bits / (8 * sizeof(double));
        bool isManaged = options.Provider is Provider.Auto or Provider.Managed;
        IsAvailable = form is DenseForm && isStable && savesRegisters && isManaged && LeavesRoom(Scale(frame.Count) * ValueRounding);
    }

    /// <summary>Whether singles could ever be both faster and accurate enough, for this model and these options.</summary>
    public bool IsAvailable { get; }

    public bool Suits(in Mesh mesh) =>
        IsAvailable && mesh.TimeLeft is < LongestTime and > 1 / LongestTime && (mesh.Logarithm is not null || mesh.Stiffness < MostLeapfrogStiffness);

    /// <summary>Sets the sizes that rounding is in proportion to, from a solve's first mesh.</summary>
    public void Calibrate(Expansion corrections, in ErrorNorm norm, double timeLeft)
    {
        double scale = Scale(AssetsThatCount(corrections.Hessian));
        valueRounding = scale * ValueRounding * (norm.OfValue(corrections.S1) + HiddenValue);
        valueRounding += bias * norm.OfValue(corrections.S1);
        gradientRounding = ((scale * GradientRounding * Math.Sqrt(conditioning)) + bias) * norm.OfGradient(corrections.Correction);
        if (conditioning > HarmlessConditioning)
        {
            double size = norm.OfValue(timeLeft / 2 * SizeOfTraceTerms(corrections.Hessian));
            cancelledRounding = CancelledRounding * (conditioning - HarmlessConditioning) * size;
        }
    }

    /// <summary>The rounding in the corrections of a mesh whose longest step has this hω, in the measure of the tolerance.</summary>
    public double Rounding(double longestStep)
    {
        double valueGrowth = ErrorRule.Combine(1, conditioning * longestStep / ValueStep);
        double gradientGrowth = ErrorRule.Combine(1, longestStep / GradientStep);
        return Math.Max(Math.Max(valueRounding * valueGrowth, cancelledRounding), gradientRounding * gradientGrowth);
    }

    /// <summary>Whether rounding leaves room for a solve's other errors. The meshes that weigh most have half the first one's step.</summary>
    public bool Allows(double firstLongestStep) => LeavesRoom(Rounding(firstLongestStep / 2));

    // From 1, where one entry of the diagonal outweighs the rest, to n, where all are equal.
    private static double AssetsThatCount(in Matrix hessian)
    {
        double sum = 0;
        double squares = 1e-300;
        for (int i = 0; i < hessian.Rows; i++)
        {
            sum += Math.Abs(hessian[i, i]);
            squares += hessian[i, i] * hessian[i, i];
        }

        return Math.Max(1, sum * sum / squares);
    }

    // The root of the sum of the squares of the terms of tr(ρP).
    private double SizeOfTraceTerms(in Matrix hessian)
    {
        double squares = 0;
        for (int i = 0; i < hessian.Rows; i++)
        {
            TensorPrimitives.Multiply<double>(hessian[i], frame.Covariance[i], terms);
            squares += TensorPrimitives.SumOfSquares<double>(terms);
        }

        return Math.Sqrt(squares);
    }

    private double Scale(double assets) => undampedFactor * (CommonShare + (OwnShare / Math.Sqrt(assets)));

    private bool LeavesRoom(double rounding) => Amplification * rounding <= Share * tolerance;
}
