namespace Semiclassical.Hpc.Tests;

internal static class Providers
{
    /// <summary>The provider's kernels; the test is skipped if its library is not installed.</summary>
    public static LinearAlgebra Require(Provider provider)
    {
        Skip.If(provider != Provider.Managed && BlasSearch.For(provider).Library is null, $"{provider} is not installed");
        return ProviderChoice.For(provider, 1);
    }
}
