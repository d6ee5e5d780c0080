using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// An order of a book's assets that depends on what they are, and not on their names, their places or how the model is written.
/// Random numbers that are dealt out in it give the same market the same draws. Each asset's key is an arbitrary mix of its features.
/// </summary>
internal sealed class AssetOrder(Arena arena, Policy policy, Valuation state, DriftSteps steps)
{
    /// <summary>Keys this close belong to assets that nothing has told apart yet.</summary>
    private const double Tie = 1e-9;

    /// <summary>A book with more look-alikes than this averages their draws out.</summary>
    private const int MostTieBreaks = 32;

    private const double Mix = 0.6180339887498949;

    private readonly int n = policy.Value.Frame.Count;
    private readonly Row keys = arena.Row(policy.Value.Frame.Count);
    private readonly Row scaled = arena.Row(policy.Value.Frame.Count);
    private readonly Row product = arena.Row(policy.Value.Frame.Count);

    /// <summary>The assets in order, given their excess drifts and the noise of their pulls.</summary>
    public int[] Find(Row excessDrift, Row noise)
    {
        for (int i = 0; i < n; i++)
        {
            double[] ofRisk = [excessDrift[i], noise[i], state.Point.Prices[i] * state.Point.InverseScale[i]];
            IEnumerable<double> features = [.. ofRisk.Select(feature => feature * InverseVolatility(i)), steps.Response(i, i), .. Terms(i)];
            keys[i] = features.Aggregate(0.0, (key, feature) => (Mix * key) + Math.Atan(feature));
        }

        keys.CopyTo(scaled);
        AddCorrelated();
        int[] order = Sorted();
        for (int broken = 0; broken < MostTieBreaks && FirstTied(order) is { } chosen; broken++)
        {
            SetApart(chosen);
            order = Sorted();
        }

        return order;
    }

    private double InverseVolatility(int i) => policy.Value.Frame.Factors is not null ? 1 : state.Covariance[i, i] is > 0 and var variance ? 1 / Math.Sqrt(variance) : 0;

    // Its limits and costs, with the small ones scaled to tell assets apart.
    private IEnumerable<double> Terms(int i)
    {
        AllowedSet allowed = policy.Allowed;
        double cost = policy.Costs.OfOneUnit(i, state.Point.Prices[i]) * state.Point.InverseScale[i] * InverseVolatility(i);
        double[] own = [allowed.Traded[i], allowed.Lower[i], allowed.Upper[i], policy.Outlook.Benchmark[i], 100 * cost, 100 * policy.Costs.Borrow[i]];
        return [.. own, allowed.Rows.Sum(row => Math.Atan(row.Loadings[i]) * (3 + Math.Atan(row.Lower) + (Mix * Math.Atan(row.Upper))))];
    }

    // Of assets that look alike, any one may go first. The others are then told apart by how they stand to it.
    private void SetApart(int chosen)
    {
        scaled.Clear();
        scaled[chosen] = 1;
        AddCorrelated();
        for (int i = 0; i < n; i++)
        {
            double ratio = InverseVolatility(chosen) > 0 ? InverseVolatility(i) / InverseVolatility(chosen) : 0;
            keys[i] = Math.Atan(keys[i]) + (Mix * Math.Atan(steps.Response(i, chosen) * ratio)) + (i == chosen ? Mix : 0);
        }
    }

    // Adds to each key the scaled values, weighted by their correlations with its asset.
    private void AddCorrelated()
    {
        for (int i = 0; i < n; i++)
        {
            scaled[i] *= InverseVolatility(i);
        }

        if (policy.Value.Frame.Factors is { } factors)
        {
            factors.Multiply(scaled, product);
        }
        else
        {
            Kernels.RowTimes(scaled, state.Covariance, product);
        }

        for (int i = 0; i < n; i++)
        {
            keys[i] += Mix * Math.Sin(product[i] * InverseVolatility(i));
        }
    }

    private int[] Sorted() => [.. Enumerable.Range(0, n).OrderBy(i => keys[i])];

    private int? FirstTied(int[] order)
    {
        for (int place = 1; place < n; place++)
        {
            if (keys[order[place]] - keys[order[place - 1]] < Tie)
            {
                return order[place - 1];
            }
        }

        return null;
    }
}
