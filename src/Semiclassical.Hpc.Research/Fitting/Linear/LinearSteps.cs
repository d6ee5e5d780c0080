using MathNet.Numerics.LinearAlgebra;

namespace Semiclassical.Hpc.Research;

/// <summary>A panel's shared steps, in prices or their logarithms: a row for each step, and a column for each asset.</summary>
internal sealed class LinearSteps
{
    private readonly PricePanel panel;

    public LinearSteps(PricePanel panel, bool inLogs)
    {
        this.panel = panel;
        int[] starts = panel.Sampling.Starts;
        double[][] values = [.. panel.Shared.Select(one => inLogs ? Array.ConvertAll(one.Prices, Math.Log) : one.Prices)];
        Levels = CreateMatrix.Dense(starts.Length, panel.Count, (step, asset) => values[asset][starts[step]]);
        Changes = CreateMatrix.Dense(starts.Length, panel.Count, (step, asset) => values[asset][starts[step] + 1]) - Levels;
    }

    /// <summary>At each step's start.</summary>
    public Matrix<double> Levels { get; }

    public Matrix<double> Changes { get; }

    /// <summary>A relation's value at each step's start, less its mean.</summary>
    public double[] ValuesOf(Relation relation)
    {
        Vector<double> values = Levels * CreateVector.Dense(relation.Weights);
        return (values - values.Average()).ToArray();
    }

    /// <summary>The steps over which none of these assets was stale.</summary>
    public int[] TradedByAll(params int[] assets) =>
        [.. Enumerable.Range(0, Levels.RowCount).Where(step => Array.TrueForAll(assets, asset => panel.Trades(asset, panel.Sampling.Starts[step])))];
}
