namespace Semiclassical.Hpc.Problems;

/// <summary>The base of a class that defines the options of a <typeparamref name="TOwner"/>. It spares each row the naming of its types.</summary>
internal abstract class Definitions<TOwner>
{
    protected static OptionDefinition<TOwner, TValue> Define<TValue>(
        string key, string flag, ValueForm<TValue> form, string help, Func<TOwner, TValue> get, Func<TOwner, TValue, TOwner> set) =>
        new(key, flag, form, help, get, set);
}
