using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc;

/// <summary>The path that solves Hamilton's equations from the given prices to zero momentum at the horizon.</summary>
public sealed class Characteristic
{
    private readonly double[,] prices;
    private readonly double[,] gradients;

    internal Characteristic(Frame frame, double[] times, Matrix positions, Matrix momenta)
    {
        Times = times.AsReadOnly();
        (prices, gradients) = (new double[times.Length, frame.Count], new double[times.Length, frame.Count]);
        for (int node = 0; node < times.Length; node++)
        {
            for (int i = 0; i < frame.Count; i++)
            {
                prices[node, i] = positions[node, i];
                gradients[node, i] = frame.Investor.Kappa * momenta[node, i];
            }
        }
    }

    /// <summary>The time of each node, from the state's time to the horizon.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>An asset's price at a node.</summary>
    public double Price(int node, int asset) => prices[node, asset];

    /// <summary>The momentum p = ∂S0/∂x of an asset at a node.</summary>
    public double Momentum(int node, int asset) => gradients[node, asset];
}
