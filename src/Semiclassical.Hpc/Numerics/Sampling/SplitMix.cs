namespace Semiclassical.Hpc.Numerics;

/// <summary>The SplitMix64 generator of random bits. Each seed has as many separate streams as are wanted.</summary>
internal struct SplitMix(long seed, long stream)
{
    private ulong counter = Mix(Mix((ulong)seed) + (ulong)stream);

    public ulong Next()
    {
        counter += 0x9E3779B97F4A7C15;
        return Mix(counter);
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
