using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A separable model's functions of one asset at one position in ξ.</summary>
internal sealed class AssetFunctions
{
    private readonly Arena arena = new();
    private readonly Matrix positions;
    private readonly Bundle values;
    private readonly Row edge;
    private readonly (double Lower, double Upper)[] domains;

    public AssetFunctions(Frame frame)
    {
        Frame = frame;
        positions = arena.Matrix(frame.Count, Bundle.Paths);
        values = new Bundle(arena.Matrix(Bundle.Matrices * frame.Count, Bundle.Paths));
        edge = arena.Row(Bundle.Paths);
        domains = [.. Enumerable.Range(0, frame.Count).Select(frame.Domain)];
    }

    public Frame Frame { get; }

    /// <summary>θ, θ′, and the rest of the drift in ξ.</summary>
    public (double Sharpe, double Slope, double Financing) At(int asset, double position)
    {
        positions[asset].Fill(position);
        Frame.Evaluate(positions, domains, values, edge);
        (double, double, double) result = (values.Sharpe[asset, 0], values.Sharpe1[asset, 0], values.Financing[asset, 0]);
        GC.KeepAlive(arena);
        return result;
    }
}
