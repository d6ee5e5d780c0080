namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Trades in one asset, between places on an even grid of weights. Trading a weight x costs spread |x| + impact |x|^1.5.</summary>
internal readonly record struct GridTrades(double Spacing, double Spread, double Impact)
{
    /// <summary>A function on the grid, between its places.</summary>
    public static double Interpolate(double[] values, double place)
    {
        int below = Math.Clamp((int)place, 0, values.Length - 2);
        return double.Lerp(values[below], values[below + 1], place - below);
    }

    public double Cost(double places)
    {
        double size = Math.Abs(places * Spacing);
        return size * (Spread + (Impact * Math.Sqrt(size)));
    }

    /// <summary>The best place to trade to from each, for a concave value. It may lie between two, since impact makes small trades pay.</summary>
    public double[] Best(double[] value)
    {
        double[] places = new double[value.Length];
        for (int held = 0, cell = 0; held < value.Length; held++)
        {
            while (cell < value.Length - 2 && BestInCell(value, held, cell) == cell + 1)
            {
                cell++;
            }

            places[held] = BestInCell(value, held, cell);
        }

        return places;
    }

    // Where the cost's slope meets the value's.
    private double BestInCell(double[] value, int held, int cell)
    {
        double slope = (value[cell + 1] - value[cell]) / Spacing;
        double force = Math.Abs(slope) - Spread;
        double size = force > 0 ? Math.Pow(force / (1.5 * Impact), 2) : 0;
        return Math.Clamp(held + Math.CopySign(size / Spacing, slope), cell, cell + 1);
    }
}
