namespace Semiclassical.Hpc.Tests;

/// <summary>Seeded damage to a sample file: stray tokens, changed bytes, and spans that are cut or repeated.</summary>
internal static class Mutations
{
    private static readonly string[] Tokens =
    [
        "\"", ",", ";", "\n", "\r", "\t", "\0", "-", ".", "e308", "e-320", "0", "9999999999999999999999", "NaN", "null", "true", "[", "]", "{", "}", "[]", "{}", ":", "\\ud800", "\\", "é", "#", "(", " ", "/", "T",
    ];

    /// <summary>SEMICLASSICAL_FUZZ_RUNS lengthens the run.</summary>
    public static IEnumerable<byte[]> Of(byte[] sample)
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("SEMICLASSICAL_FUZZ_RUNS"), out int given) ? given : 300;
        for (int seed = 0; seed < runs; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = sample;
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int start = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, start + (int)Math.Pow(bytes.Length + 1, Math.Pow(random.NextDouble(), 2)) - 1);
                byte[] middle = random.Next(5) switch
                {
                    0 => [],
                    1 => [(byte)random.Next(256)],
                    2 => [.. bytes[start..end], .. bytes[start..end]],
                    _ => System.Text.Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]),
                };
                bytes = [.. bytes[..start], .. middle, .. bytes[end..]];
            }

            yield return bytes;
        }
    }
}
