using OxyPlot;

namespace Semiclassical.Hpc.Research;

/// <summary>A policy has the same colour in every chart, from Okabe and Ito's set for colour-blind readers. No other curve takes it.</summary>
internal static class Palette
{
    private static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);
    private static readonly OxyColor Orange = OxyColor.FromRgb(230, 159, 0);
    private static readonly OxyColor Green = OxyColor.FromRgb(0, 158, 115);
    private static readonly OxyColor Sky = OxyColor.FromRgb(86, 180, 233);
    private static readonly OxyColor Grey = OxyColor.FromRgb(120, 120, 120);

    private static readonly OxyColor Indigo = OxyColor.FromRgb(51, 34, 136);
    private static readonly OxyColor Vermilion = OxyColor.FromRgb(213, 94, 0);
    private static readonly OxyColor Pink = OxyColor.FromRgb(204, 121, 167);
    private static readonly OxyColor Olive = OxyColor.FromRgb(153, 153, 51);
    private static readonly OxyColor[] InTurn = [Indigo, Vermilion, Pink, Olive, OxyColors.Black];

    public static OxyColor Recommended => Green;

    /// <summary>The colour of a policy, or else of the curve at this place in its chart.</summary>
    public static OxyColor Of(string name, int place) => name switch
    {
        PolicyNames.Recommended => Recommended,
        PolicyNames.Dynamic => Blue,
        PolicyNames.DynamicAtOrder0 => Sky,
        PolicyNames.Myopic => Orange,
        PolicyNames.EqualWeights => Grey,
        PolicyNames.Benchmark => OxyColors.Black,
        _ => InTurn[place % InTurn.Length],
    };
}
