using MathNet.Numerics.LinearAlgebra;

namespace Semiclassical.Hpc.Research;

/// <summary>One relation, over all the panel's assets.</summary>
/// <param name="Weights">β, scaled so that the relation's centred values have unit length.</param>
/// <param name="Adjustments">α, after shrinking.</param>
/// <param name="Share">How much of the measured α is kept.</param>
internal sealed record Relation(double[] Weights, double[] Adjustments, double Share)
{
    /// <summary>The weights, with the largest of size 1 and the first that is used positive.</summary>
    public double[] PlainWeights
    {
        get
        {
            double scale = Math.CopySign(Weights.Max(Math.Abs), Array.Find(Weights, weight => weight != 0));
            return Array.ConvertAll(Weights, weight => weight == 0 ? 0 : weight / scale);
        }
    }

    /// <summary>The relation, less the part of its adjustments that some forecasts of the changes already explain.</summary>
    /// <param name="values">The relation's centred value at each step's start.</param>
    public Relation Without(Matrix<double> forecasts, double[] values)
    {
        Vector<double> centred = CreateVector.Dense(values);
        Vector<double> explained = forecasts.TransposeThisAndMultiply(centred) / centred.DotProduct(centred);
        double Rest(double adjustment, int asset) => Weights[asset] == 0 ? 0 : adjustment - (Share * explained[asset]);
        return this with { Adjustments = [.. Adjustments.Select(Rest)] };
    }
}

/// <summary>The relations among some assets, which are tested apart from the rest.</summary>
internal sealed record GroupFit(int[] Members, RankTest Test, IReadOnlyList<Relation> Relations)
{
    // A relation that the user insists on keeps this much, however little the prices support it.
    private const double LeastShare = 0.05;

    /// <summary>The lagged differences that the test allowed for.</summary>
    public int LagCount { get; private init; }

    /// <summary>Only the steps over which every member was trading count. With too few of those there are no relations.</summary>
    public static GroupFit Of(int[] members, LinearSteps steps, FitOptions options, CancellationToken cancellation)
    {
        int[] usable = steps.TradedByAll(members);
        if (members.Length == 0 || usable.Length < Cointegration.FewestSteps(members.Length))
        {
            return new(members, new([], [], 0, []), []);
        }

        Matrix<double> Part(Matrix<double> whole) =>
            CreateMatrix.Dense(usable.Length, members.Length, (row, column) => whole[usable[row], members[column]]);
        var plain = new Cointegration(Part(steps.Levels), Part(steps.Changes));
        int lags = options.IsPooled ? Lags.For(plain) : 0;
        Cointegration regression = lags == 0 ? plain : new(Part(steps.Levels), Part(steps.Changes), lags);
        RankTest test = options.IsPooled ? RankTest.Bootstrapped(regression, cancellation) : RankTest.Asymptotic(regression);

        // The model has no lags, so it takes the relations from the test, and their strength from the plain step.
        (Matrix<double> relations, Matrix<double> adjustments) = lags == 0 ? (plain.Relations, plain.Adjustments) : plain.Along(regression.Relations);

        double[] OverPanel(Vector<double> values)
        {
            double[] spread = new double[steps.Levels.ColumnCount];
            foreach ((int member, double value) in members.Zip(values))
            {
                spread[member] = value;
            }

            return spread;
        }

        // As in James and Stein's estimate, a relation keeps the share of its evidence that chance does not explain.
        Relation RelationAt(int index)
        {
            double share = Math.Max(1 - (test.ChanceEvidence[index] / (regression.Evidence[index] + 1e-300)), LeastShare);
            return new(OverPanel(relations.Column(index)), OverPanel(share * adjustments.Column(index)), share);
        }

        int rank = Math.Min(options.Rank ?? test.Rank, members.Length);
        return new(members, test, [.. Enumerable.Range(0, rank).Select(RelationAt)]) { LagCount = lags };
    }
}
