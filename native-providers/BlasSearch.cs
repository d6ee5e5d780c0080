using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Numerics;

/// <summary>The outcome of looking for a provider's library: the library, or why each candidate failed.</summary>
internal sealed record BlasSearch(BlasLibrary? Library, string Failure)
{
    private static readonly Lazy<BlasSearch> Mkl = new(() => Run(Provider.Mkl));
    private static readonly Lazy<BlasSearch> OpenBlas = new(() => Run(Provider.OpenBlas));

    /// <summary>The search is made once in a process, and a library is never unloaded.</summary>
    public static BlasSearch For(Provider provider) => (provider == Provider.Mkl ? Mkl : OpenBlas).Value;

    /// <summary>Tries the named file alone if there is one, so that another build cannot stand in for it; otherwise the usual names.</summary>
    public static BlasSearch Run(Provider provider, string? file)
    {
        var tried = new List<string>();
        foreach (string name in string.IsNullOrEmpty(file) ? UsualNames(provider) : [file])
        {
            try
            {
                return new(new BlasLibrary(provider, name, NativeLibrary.Load(name)), "");
            }
            catch (Exception fault) when (fault is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
            {
                // The loader's own words are the message's last line.
                tried.Add($"{name} ({fault.Message.Trim().Split('\n')[^1].Replace($"{name}: ", "", StringComparison.Ordinal)})");
            }
        }

        return new(null, $"tried {string.Join(", ", tried)}; {VariableOf(provider)} names the library file");
    }

    private static BlasSearch Run(Provider provider) => Run(provider, Environment.GetEnvironmentVariable(VariableOf(provider)));

    private static string VariableOf(Provider provider) => provider == Provider.Mkl ? "SEMICLASSICAL_MKL_PATH" : "SEMICLASSICAL_OPENBLAS_PATH";

    private static string[] UsualNames(Provider provider) => (provider == Provider.Mkl, OperatingSystem.IsWindows(), OperatingSystem.IsMacOS()) switch
    {
        (true, true, _) => ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"],
        (true, _, true) => ["libmkl_rt.2.dylib", "libmkl_rt.dylib"],
        (true, _, _) => ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"],
        (_, true, _) => ["libopenblas.dll", "openblas.dll"],
        (_, _, true) =>
        [
            "libopenblas.0.dylib", "libopenblas.dylib",
            "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib",
        ],
        _ => ["libopenblas.so.0", "libopenblas.so"],
    };
}
