namespace EngineExample;

/// <summary>A new price for one asset, at a time in years.</summary>
internal readonly record struct Quote(double Time, int Asset, double Price);
