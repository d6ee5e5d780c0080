namespace Semiclassical.Hpc.Numerics;

/// <summary>Where one arena gets its blocks. They stay in place, and last no longer than this object is reachable.</summary>
internal unsafe interface IArenaMemory
{
    /// <summary>A block of zeros.</summary>
    double* Allocate(int count);
}
