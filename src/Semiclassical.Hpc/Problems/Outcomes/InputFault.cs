namespace Semiclassical.Hpc.Problems;

/// <summary>What is wrong with a call's state. Unlike an <see cref="Outcome"/> it fits in registers, so a tick can afford to ask for one.</summary>
internal readonly record struct InputFault(string Field, string Reason, int Asset = -1)
{
    public static implicit operator Outcome(InputFault fault) => Outcome.Invalid(fault.Field, fault.Reason, fault.Asset);
}
