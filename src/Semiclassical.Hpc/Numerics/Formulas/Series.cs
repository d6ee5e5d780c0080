namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A Taylor series in one variable, cut off at a fixed length. Each function's terms follow, one from those before it,
/// from the differential equation that the function obeys.
/// </summary>
[InlineArray(Length)]
internal struct Series : IScalar<Series>
{
    public const int Length = 20;

    private double first;

    private readonly bool IsConstant => !this[1..].ContainsAnyExcept(0.0);

    public static implicit operator Series(double value) => Line(value, 0);

    public static Series operator +(Series left, Series right)
    {
        for (int k = 0; k < Length; k++)
        {
            left[k] += right[k];
        }

        return left;
    }

    public static Series operator -(Series left, Series right) => left + -right;

    public static Series operator -(Series value) => Scale(value, -1);

    public static Series operator *(Series left, Series right)
    {
        if (left.IsConstant)
        {
            return Scale(right, left[0]);
        }

        Series product = default;
        for (int k = 0; k < Length; k++)
        {
            product[k] = Convolve(left, right, k);
        }

        return product;
    }

    public static Series operator /(Series left, Series right)
    {
        Series quotient = default;
        for (int k = 0; k < Length; k++)
        {
            quotient[k] = (left[k] - Convolve(right, quotient, k)) / right[0];
        }

        return quotient;
    }

    public static Series Line(double value, double slope)
    {
        Series line = default;
        line[0] = value;
        line[1] = slope;
        return line;
    }

    // y′ = u′y.
    public static Series Exp(Series value)
    {
        Series slope = value.Derivative();
        Series power = Math.Exp(value[0]);
        for (int k = 1; k < Length; k++)
        {
            power[k] = Convolve(slope, power, k - 1) / k;
        }

        return power;
    }

    // y′ = u′/u.
    public static Series Log(Series value)
    {
        Series slope = value.Derivative() / value;
        Series log = Math.Log(value[0]);
        for (int k = 1; k < Length; k++)
        {
            log[k] = slope[k - 1] / k;
        }

        return log;
    }

    public static Series Sqrt(Series value) => Pow(value, 0.5);

    // u y′ = exponent × u′y.
    public static Series Pow(Series value, double exponent)
    {
        Series power = Math.Pow(value[0], exponent);
        for (int k = 1; k < Length; k++)
        {
            double sum = 0;
            for (int j = 1; j <= k; j++)
            {
                sum += (((exponent + 1) * j) - k) * value[j] * power[k - j];
            }

            power[k] = sum / (k * value[0]);
        }

        return power;
    }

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
                powers[k][j] = Convolve(powers[1], powers[k - 1], j);
                rate += this[k] * powers[k][j];
            }

            powers[1][j + 1] = rate / (j + 1);
        }

        return powers[1];
    }

    /// <summary>The derivative, whose last term is lost.</summary>
    public readonly Series Derivative()
    {
        Series slope = default;
        for (int k = 1; k < Length; k++)
        {
            slope[k - 1] = k * this[k];
        }

        return slope;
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

    private static Series Scale(Series value, double factor)
    {
        for (int k = 0; k < Length; k++)
        {
            value[k] *= factor;
        }

        return value;
    }

    // sin′ = u′ cos, and cos′ = −u′ sin.
    private static (Series Sin, Series Cos) SinCos(Series value)
    {
        Series slope = value.Derivative();
        Series sine = Math.Sin(value[0]);
        Series cosine = Math.Cos(value[0]);
        for (int k = 1; k < Length; k++)
        {
            sine[k] = Convolve(slope, cosine, k - 1) / k;
            cosine[k] = -Convolve(slope, sine, k - 1) / k;
        }

        return (sine, cosine);
    }

    // Term k of a product.
    private static double Convolve(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int k)
    {
        double sum = 0;
        for (int j = 0; j <= k; j++)
        {
            sum += left[j] * right[k - j];
        }

        return sum;
    }
}
