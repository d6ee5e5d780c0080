namespace Semiclassical.Hpc.Research;

internal enum FaultKind
{
    /// <summary>A price far from both its neighbours, which agree with each other.</summary>
    BadPrint,

    /// <summary>A last price far from the one before, which no later price can confirm.</summary>
    UnconfirmedLastPrice,

    /// <summary>A price that repeats for longer than chance allows.</summary>
    StaleRun,

    /// <summary>Prices that flip between a bid and an ask.</summary>
    Bounce,

    /// <summary>A lasting jump by a factor such as 2.</summary>
    Split,
}

/// <summary>Something in an asset's prices that is no market move, from the first date that it touches to the last.</summary>
internal sealed record PriceFault(string Asset, FaultKind Kind, DateTime From, DateTime To);
