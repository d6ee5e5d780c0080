using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc;

/// <summary>Whether a provider of linear algebra can be used in this process.</summary>
public sealed class ProviderStatus
{
    private ProviderStatus(bool isAvailable, string detail)
    {
        IsAvailable = isAvailable;
        Detail = detail;
    }

    /// <summary>Whether a solver can be built with it.</summary>
    public bool IsAvailable { get; }

    /// <summary>Its version and file, or what was tried in looking for it.</summary>
    public string Detail { get; }

    /// <summary>Looks for a provider's library, and loads it for the life of the process.</summary>
    public static ProviderStatus Of(Provider provider)
    {
        if (provider is not (Provider.Mkl or Provider.OpenBlas))
        {
            return Enum.IsDefined(provider) ? new(isAvailable: true, "built in") : throw new ArgumentOutOfRangeException(nameof(provider));
        }

        (BlasLibrary? library, string failure) = BlasSearch.For(provider);
        return library is null ? new(isAvailable: false, $"not found: {failure}") : new(isAvailable: true, $"{library.Version}, from {library.Path}");
    }
}
