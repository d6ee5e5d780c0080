namespace Semiclassical.Hpc.Numerics;

/// <summary>A Taylor series in one variable, cut off at a fixed length. Each function's terms follow from the differential equation it obeys.</summary>
[InlineArray(Length)]
internal struct Series : IScalar<Series>
{
    public const int Length = 20;

    private double first;

    public static implicit operator Series(double value) => Line(value, 0);

    public static Series operator +(Series left, Series right) => Build((_, k) => left[k] + right[k]);

    public static Series operator -(Series left, Series right) => left + -right;

    public static Series operator -(Series value) => Build((_, k) => -value[k]);

    public static Series operator *(Series left, Series right) => Build((_, k) => Convolve(left, right, k, 0, 1));

    public static Series operator /(Series left, Series right) => Build((quotient, k) => (left[k] - Convolve(right, quotient, k, 0, 1)) / right[0]);

    public static Series Line(double value, double slope)
    {
        Series line = default;
        (line[0], line[1]) = (value, slope);
        return line;
    }

    public static Series Exp(Series value) => Build((power, k) => k == 0 ? Math.Exp(value[0]) : Convolve(value, power, k, 1, 0) / k);

    public static Series Log(Series value)
    {
        Series slope = value.Derivative() / value;
        return Build((_, k) => k == 0 ? Math.Log(value[0]) : slope[k - 1] / k);
    }

    public static Series Sqrt(Series value) => Pow(value, 0.5);

    public static Series Pow(Series value, double exponent) =>
        Build((power, k) => k == 0 ? Math.Pow(value[0], exponent) : Convolve(value, power, k, exponent + 1, -k) / (k * value[0]));

    public static Series Sin(Series value) => SinCos(value).Sin;

    public static Series Cos(Series value) => SinCos(value).Cos;

    public static Series Tanh(Series value)
    {
        double sign = value[0] < 0 ? -1 : 1;
        Series decay = Exp(-2 * sign * value);
        return sign * (1 - decay) / (1 + decay);
    }

    /// <summary>The solution of y′ = f(y) with y(0) = 0, where this series is f.</summary>
    public readonly Series Flow()
    {
        // powers[k] is y^k, whose term j needs y only as far as term j.
        Span<Series> powers = stackalloc Series[Length];
        powers.Clear();
        powers[1][1] = this[0];
        for (int j = 1; j < Length - 1; j++)
        {
            double rate = this[1] * powers[1][j];
            for (int k = 2; k <= j; k++)
            {
                rate += this[k] * (powers[k][j] = Convolve(powers[1], powers[k - 1], j, 0, 1));
            }

            powers[1][j + 1] = rate / (j + 1);
        }

        return powers[1];
    }

    /// <summary>The derivative, whose last term is lost.</summary>
    public readonly Series Derivative()
    {
        Series source = this;
        return Build((_, k) => k + 1 < Length ? (k + 1) * source[k + 1] : 0);
    }

    public readonly double At(double t)
    {
        double sum = 0;
        for (int k = Length - 1; k >= 0; k--)
        {
            sum = (sum * t) + this[k];
        }

        return sum;
    }

    private static (Series Sin, Series Cos) SinCos(Series value)
    {
        Series sine = Math.Sin(value[0]), cosine = Math.Cos(value[0]);
        for (int k = 1; k < Length; k++)
        {
            (sine[k], cosine[k]) = (Convolve(value, cosine, k, 1, 0) / k, -Convolve(value, sine, k, 1, 0) / k);
        }

        return (sine, cosine);
    }

    // Σ (slope × j + constant) left[j] right[k − j].
    private static double Convolve(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int k, double slope, double constant)
    {
        double sum = 0;
        for (int j = 0; j <= k; j++)
        {
            sum += ((slope * j) + constant) * left[j] * right[k - j];
        }

        return sum;
    }

    // Each term may use the ones before it; the later ones are still zero.
    private static Series Build(Func<ReadOnlySpan<double>, int, double> term)
    {
        Series result = default;
        for (int k = 0; k < Length; k++)
        {
            result[k] = term(result, k);
        }

        return result;
    }
}
