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
        (double f, double f1, double f2, double f3) = Operation switch
        {
            Operation.Exp when Math.Exp(x) is var e => (e, e, e, e),
            Operation.Log when 1 / x is var r => (Math.Log(x), r, -r * r, 2 * r * r * r),
            Operation.Sin when Math.SinCos(x) is var (s, c) => (s, c, -s, -c),
            Operation.Cos when Math.SinCos(x) is var (s, c) => (c, -s, -c, s),
            Operation.Tanh when Math.Tanh(x) is var t && 1 - (t * t) is var u => (t, u, -2 * t * u, 2 * u * ((3 * t * t) - 1)),
            _ => Power(x),
        };
        return (f, A * f1, A * A * f2, A * A * A * f3);
    }

    private (double, double, double, double) Power(double x)
    {
        double f = Math.Pow(x, B);
        if (x == 0)
        {
            static double Term(double factor, double exponent) => factor == 0 ? 0 : factor * Math.Pow(0, exponent);
            return (f, Term(B, B - 1), Term(B * (B - 1), B - 2), Term(B * (B - 1) * (B - 2), B - 3));
        }

        double f1 = B * f / x, f2 = (B - 1) * f1 / x;
        return (f, f1, f2, (B - 2) * f2 / x);
    }
}
