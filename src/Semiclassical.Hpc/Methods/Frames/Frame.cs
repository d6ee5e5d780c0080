using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A model in the coordinates dξ = dx/σ(x) that make its covariance constant, for one investor.
/// Immutable, and shared by threads.
/// </summary>
internal abstract class Frame
{
    /// <summary>The share of each variance that is added to a matrix which signals may leave singular, so that it can be factored.</summary>
    private const double Ridge = 1e-10;

    /// <summary>What is added where a signal has no variance at all.</summary>
    private const double SmallestRidge = 1e-150;

    private readonly Lazy<(Matrix Covariance, Matrix Precision)>? multipliedOut;

    protected Frame(MarketModel model, Investor investor, LinearAlgebra algebra)
    {
        Count = model.Count;
        Stride = Simd.Pad(Count);
        Investor = investor;
        FinancingRates = [.. model.Yields.Select((paid, i) => model.IsTraded(i) ? investor.Rate - paid : 0)];
        Signals = model.Signals;
        Coupling = HasSignals ? investor.Kappa : investor.Coupling;
        Algebra = algebra;
        Volatilities = Arena.Row([.. Enumerable.Range(0, Count).Select(i => model is LinearModel linear ? Math.Sqrt(linear.Covariance(i, i)) : 1)]);
    }

    public int Count { get; }

    public int Stride { get; }

    public Investor Investor { get; }

    /// <summary>What it costs a year to hold each asset, as a share of its price: r − y, the cash rate less its yield. 0 for a signal.</summary>
    public double[] FinancingRates { get; }

    /// <inheritdoc cref="MarketModel.Signals"/>
    public int[] Signals { get; }

    public bool HasSignals => Signals.Length > 0;

    /// <summary>H_pp is this times a mass matrix: kκ times the covariance, or with signals κ times M = C + κ C_xᵀ C_xx⁻¹ C_x.</summary>
    public double Coupling { get; }

    public double LargestFinancingRate => Math.Abs(TensorPrimitives.MaxMagnitude<double>(FinancingRates));

    public LinearAlgebra Algebra { get; }

    /// <summary>The constant covariance of ξ: the correlation ρ of a separable model. Signals may make it singular.</summary>
    /// <remarks>Reading it multiplies any <see cref="Factors"/> out. So does reading <see cref="Precision"/>.</remarks>
    public Matrix Covariance
    {
        [MethodImpl(AggressiveInlining)]
        get => multipliedOut is null ? field : multipliedOut.Value.Covariance;
        protected init;
    }

    /// <summary>The volatility of each ξ. It is 1 where ξ is a price in units of its own volatility.</summary>
    public Row Volatilities { get; }

    /// <summary>H_pp divided by <see cref="Coupling"/>: the covariance, or with signals M.</summary>
    public virtual Matrix Mass => Covariance;

    /// <summary>The inverse of the traded assets' covariance, with zeros in the signals' rows and columns.</summary>
    public Matrix Precision
    {
        [MethodImpl(AggressiveInlining)]
        get => multipliedOut is null ? field : multipliedOut.Value.Precision;
        protected init;
    }

    /// <summary>The correlation of a separable model whose risk is given by factors; null for any other model.</summary>
    public FactorForm? Factors
    {
        get;
        protected init
        {
            field = value;
            multipliedOut = new(MultiplyOut);
        }
    }

    /// <summary>Whether the factors have been multiplied out, which only the dense methods should bring about.</summary>
    public bool IsMultipliedOut => multipliedOut is { IsValueCreated: true };

    /// <summary>Whether the drift is linear in ξ, so that the expansion ends.</summary>
    public virtual bool IsLinear => false;

    protected Arena Arena { get; } = new();

    public static Frame For(MarketModel model, Investor investor, LinearAlgebra algebra) => model switch
    {
        SeparableModel separable => SeparableFrame.Create(separable, investor, algebra),
        LinearModel linear => new LinearFrame(linear, investor, algebra),
        _ => new PriceFrame(model, investor, algebra),
    };

    /// <summary>y = the covariance times x, for padded vectors that do not overlap. It never multiplies factors out.</summary>
    public void Correlate(Row x, Row y)
    {
        if (Factors is { } factors)
        {
            factors.Multiply(x, y);
        }
        else
        {
            Kernels.RowTimes(x, Covariance, y);
        }
    }

    /// <summary>Fills a point from prices inside the model's domain.</summary>
    public abstract void Locate(ReadOnlySpan<double> prices, Point point);

    /// <summary>
    /// Gives one asset of a located point a new price, in O(n). The myopic holdings change by a multiple of one row of a constant
    /// matrix, and it returns that multiple.
    /// </summary>
    public abstract double Relocate(int asset, double price, Point point);

    /// <summary>
    /// Turns a gradient of the value in ξ into the holdings that hedge it, C_xx⁻¹ C_x ∇S, which are zero at signals.
    /// Any thread may call it, and it allocates nothing. A general model's map depends on the point, so its evaluator has it.
    /// </summary>
    public virtual void ToHedge(Row gradient)
    {
    }

    /// <summary>Writes the slopes of the excess drift θ = e/σ and of log σ at a completed point: entry (i, j) is the derivative of asset i's in ξ_j.</summary>
    public abstract void WriteDriftSlopes(Point point, Matrix sharpeSlope, Matrix scaleSlope);

    public abstract double Price(int asset, double position);

    /// <summary>σ = dx/dξ at a price.</summary>
    public abstract double Scale(int asset, double price);

    /// <summary>The inverse of the distance in ξ over which an asset's coefficients stop being linear; 0 if they never do.</summary>
    public virtual double Nonlinearity(int asset, double position) => 0;

    /// <summary>An asset's rate of reversion at a position, where the model's own bound may not cover it.</summary>
    public virtual double LocalSpeed(int asset, double position) => 0;

    /// <summary>The ends of an asset's domain in ξ.</summary>
    public virtual (double Lower, double Upper) Domain(int asset) => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// Evaluates a bundle of paths. Past the bounds the functions are constant, and a path's entry of the edge row is made nonzero.
    /// </summary>
    public abstract void Evaluate(Matrix positions, ReadOnlySpan<(double Lower, double Upper)> bounds, Bundle bundle, Row edge);

    /// <summary>Multiplies each path's vector by the transposed derivative of θ.</summary>
    public abstract void PullBack(Bundle bundle, Matrix vectors, Matrix result);

    /// <summary>The drift of ξ besides θ at a point: (r − y) x/σ and Itô's term.</summary>
    public double Financing(Point point, int asset)
    {
        double ito = -point.Slope[asset] * Volatilities[asset] * Volatilities[asset] / 2;
        return (FinancingRates[asset] * point.Prices[asset] * point.InverseScale[asset]) + ito;
    }

    /// <summary>
    /// Overwrites a symmetric matrix with its upper Cholesky factor. False if it is not positive definite; with signals,
    /// semidefinite will do, to within rounding of a multiple of the variances. Those may be the matrix itself.
    /// </summary>
    public bool Factorise(Matrix symmetric, Matrix variances, double multiple = 1)
    {
        for (int i = 0; i < Count && HasSignals; i++)
        {
            symmetric[i, i] += (Ridge * multiple * Math.Abs(variances[i, i])) + SmallestRidge;
        }

        return Algebra.Cholesky(symmetric);
    }

    /// <summary>The upper triangle U with UᵀU the covariance of the noise over a step.</summary>
    public Matrix NoiseRoot(Arena arena, double step)
    {
        Matrix root = arena.Matrix(Count, Count);
        Covariance.CopyTo(root);
        Factorise(root, Covariance);
        root.ClearBelowDiagonal();
        root.Scale(Math.Sqrt(step));
        return root;
    }

    /// <summary>Turns a path's positions into prices, and its momenta into gradients in the prices.</summary>
    public void ToPrices(Matrix positions, Matrix momenta)
    {
        for (int node = 0; node < positions.Rows; node++)
        {
            for (int i = 0; i < Count; i++)
            {
                double price = Price(i, positions[node, i]);
                positions[node, i] = price;
                momenta[node, i] /= Scale(i, price);
            }
        }
    }

    protected Matrix Invert(Matrix symmetric)
    {
        Matrix inverse = Arena.Matrix(Count, Count);
        var scratch = new Arena();
        Matrix factor = scratch.Matrix(Count, Count);
        symmetric.CopyTo(factor);
        inverse.SetIdentity();
        bool solved = Algebra.SolvePositiveDefinite(factor, inverse);
        GC.KeepAlive(scratch);
        return solved ? inverse : throw new InvalidProblemException("the model's covariance is not positive definite");
    }

    private (Matrix Covariance, Matrix Precision) MultiplyOut()
    {
        (Matrix covariance, Matrix precision) = (Arena.Matrix(Count, Count), Arena.Matrix(Count, Count));
        Factors!.MultiplyOut(covariance);
        Factors.MultiplyOutInverse(precision);
        return (covariance, precision);
    }
}
