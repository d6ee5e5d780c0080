using System.Runtime.CompilerServices;

// The front ends read their options by this library's tables.
[assembly: InternalsVisibleTo("libsemiclassical")]
[assembly: InternalsVisibleTo("semiclassical")]
[assembly: InternalsVisibleTo("Semiclassical.Hpc.Cli.Tests")]
