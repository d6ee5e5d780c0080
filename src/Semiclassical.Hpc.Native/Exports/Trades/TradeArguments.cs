using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_trade_inputs.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct TradeArguments
{
    private readonly nuint size;
    private readonly double* forecasts;
    private readonly double* volumes;
    private readonly bool* frozen;
    private readonly double riskScale;

    /// <summary>Views the caller's arrays. A null struct, a null array and a risk scale of 0 each keep the problem's own.</summary>
    public static TradeInputs Read(TradeArguments* inputs, Handle handle)
    {
        if (inputs == null)
        {
            return default;
        }

        // With no forecasts in the problem, a length that is sure to be wrong gets the array refused, and not passed over.
        int forecastCount = Math.Max(handle.Policy.Solver.Forecasts.Count * handle.Count, 1);
        return new()
        {
            Forecasts = new(inputs->forecasts, inputs->forecasts == null ? 0 : forecastCount),
            Volumes = new(inputs->volumes, inputs->volumes == null ? 0 : handle.Count),
            Frozen = new(inputs->frozen, inputs->frozen == null ? 0 : handle.Count),
            RiskScale = inputs->riskScale == 0 ? 1 : inputs->riskScale,
        };
    }
}
