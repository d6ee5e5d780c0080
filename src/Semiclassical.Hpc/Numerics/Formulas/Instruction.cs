namespace Semiclassical.Hpc.Numerics;

internal enum Operation
{
    Input,
    Combine,
    Multiply,
    Exp,
    Log,
    Pow,
    Sin,
    Cos,
    Tanh,
}

/// <summary>One node of a <see cref="Formula"/>: A × left + B × right, left × right, or a function of A × left with the exponent B.</summary>
internal readonly record struct Instruction(Operation Operation, int Left, double A = 0, int Right = 0, double B = 0)
{
    /// <summary>A function's value and its first three derivatives in the left node.</summary>
    public (double Value, double First, double Second, double Third) Differentiate(double left)
    {
        double x = A * left;
        (double value, double first, double second, double third) = Operation switch
        {
            Operation.Exp => Exp(x),
            Operation.Log => Log(x),
            Operation.Sin => Sin(x),
            Operation.Cos => Cos(x),
            Operation.Tanh => Tanh(x),
            _ => x == 0 ? PowerOfZero(B) : Power(x, B),
        };
        return (value, A * first, A * A * second, A * A * A * third);
    }

    private static (double, double, double, double) Exp(double x)
    {
        double power = Math.Exp(x);
        return (power, power, power, power);
    }

    private static (double, double, double, double) Log(double x)
    {
        double inverse = 1 / x;
        return (Math.Log(x), inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }

    private static (double, double, double, double) Sin(double x)
    {
        (double sine, double cosine) = Math.SinCos(x);
        return (sine, cosine, -sine, -cosine);
    }

    private static (double, double, double, double) Cos(double x)
    {
        (double sine, double cosine) = Math.SinCos(x);
        return (cosine, -sine, -cosine, sine);
    }

    private static (double, double, double, double) Tanh(double x)
    {
        double tanh = Math.Tanh(x);
        double slope = 1 - (tanh * tanh);
        return (tanh, slope, -2 * tanh * slope, 2 * slope * ((3 * tanh * tanh) - 1));
    }

    private static (double, double, double, double) Power(double x, double exponent)
    {
        double power = Math.Pow(x, exponent);
        double first = exponent * power / x;
        double second = (exponent - 1) * first / x;
        return (power, first, second, (exponent - 2) * second / x);
    }

    private static (double, double, double, double) PowerOfZero(double exponent)
    {
        double Derivative(int order, double factor) => factor == 0 ? 0 : factor * Math.Pow(0, exponent - order);

        double second = exponent * (exponent - 1);
        return (Derivative(0, 1), Derivative(1, exponent), Derivative(2, second), Derivative(3, second * (exponent - 2)));
    }
}
