using OxyPlot;

namespace Semiclassical.Hpc.Research;

/// <summary>Okabe and Ito's colours, which the common kinds of colour blindness leave distinct. A policy has the same one in every chart.</summary>
internal static class Palette
{
    private static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);
    private static readonly OxyColor Orange = OxyColor.FromRgb(230, 159, 0);
    private static readonly OxyColor Green = OxyColor.FromRgb(0, 158, 115);
    private static readonly OxyColor Sky = OxyColor.FromRgb(86, 180, 233);
    private static readonly OxyColor Grey = OxyColor.FromRgb(120, 120, 120);
    private static readonly OxyColor[] InTurn = [Blue, Orange, Grey, Green, Sky];

    public static OxyColor Trading => Green;

    /// <summary>The colour of a policy, or else of the curve at this place in its chart.</summary>
    public static OxyColor Of(string name, int place) => name switch
    {
        "trading" => Trading,
        "optimal" or "order 1" => Blue,
        "order 0" => Sky,
        "myopic" => Orange,
        _ => InTurn[place % InTurn.Length],
    };
}
