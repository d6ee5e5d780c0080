namespace Semiclassical.Hpc.Policies;

/// <summary>What held an accepted trade back: see the members of <see cref="TradeSummary"/>.</summary>
internal readonly record struct TradeFlags(BindingLimits Binding, BindingLimits Broken, bool NoLotsFit);
