namespace Semiclassical.Hpc.Numerics;

/// <summary>The inverse of the standard normal distribution function, good to 1e-7 for probabilities at least 2⁻³⁴ from 0 and 1.</summary>
internal static class NormalQuantile
{
    private const double Centre = 2.9;

    // The quantile over 2u − 1, as a least-squares polynomial in √(1 − log(4u(1 − u))) − Centre; the highest power comes first.
    private static ReadOnlySpan<double> Coefficients =>
    [
        -1.510637192101047e-07, 3.272820446090115e-07, 2.687214358948780e-06, -7.061436662461667e-06, -1.770257418975355e-05,
        6.554091788810893e-05, 3.007482674887912e-05, -3.219136484275250e-04, 2.794260070038443e-04, 6.791656966044360e-04,
        -1.952924912576464e-03, 1.431371065773060e-03, 3.322477820808816e-03, -1.209953852772459e-02, 1.953918950773808e-02,
        -1.746330334731737e-02, -3.790547693041463e-03, 1.497651074949653e+00, 3.614131027090262e+00,
    ];

    /// <summary>Replaces each probability u of a row of whole registers by its quantile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Apply<V>(Row values)
        where V : unmanaged, ILanes<V>
    {
        V one = V.All(1);
        for (int at = 0; at < values.Length; at += V.Count)
        {
            V probability = values.Load<V>(at);
            V logTail = LaneMath.Log(V.All(4) * probability * (one - probability));
            V variable = V.Sqrt(one - logTail) - V.All(Centre);
            V sum = V.Zero;
            foreach (double coefficient in Coefficients)
            {
                sum = V.MultiplyAdd(sum, variable, V.All(coefficient));
            }

            values.Store(at, sum * (probability + probability - one));
        }
    }
}
