namespace Semiclassical.Hpc.Policies;

/// <summary>A trade's explanation, the limits that it leaves broken, and the assets that trade with no volume known while others have one.</summary>
internal sealed record TradeReasons(TradeExplanation Explanation, string[] Broken, string[] WithoutVolume);
