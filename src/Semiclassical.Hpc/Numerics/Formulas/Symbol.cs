namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A scalar that records what is done to it: a multiple of a formula's node. Node 0 is the constant 1, so that constant
/// factors cost no instruction.
/// </summary>
internal readonly record struct Symbol(Formula? Formula, int Node, double Factor) : IScalar<Symbol>
{
    /// <summary>Whole powers up to this become products, which stay smooth through zero.</summary>
    private const int LargestProductPower = 16;

    /// <summary>Whether the factor is the whole value.</summary>
    public bool IsConstant => Node == 0 || Factor == 0;

    public static implicit operator Symbol(double value) => new(null, 0, value);

    public static Symbol operator +(Symbol left, Symbol right)
    {
        if (left.Factor == 0 || right.Factor == 0)
        {
            return left.Factor == 0 ? right : left;
        }

        if (left.Node == right.Node)
        {
            return left with { Factor = left.Factor + right.Factor };
        }

        Formula formula = (left.Formula ?? right.Formula)!;
        return formula.Record(new(Operation.Combine, left.Node, left.Factor, right.Node, right.Factor));
    }

    public static Symbol operator -(Symbol left, Symbol right) => left + -right;

    public static Symbol operator -(Symbol value) => value with { Factor = -value.Factor };

    public static Symbol operator *(Symbol left, Symbol right) => Product(left, right, left.Factor * right.Factor);

    public static Symbol operator /(Symbol left, Symbol right) =>
        Product(left, Pow(right with { Factor = 1 }, -1), left.Factor / right.Factor);

    public static Symbol Exp(Symbol value) => value.Apply(Operation.Exp);

    public static Symbol Log(Symbol value) => value.Apply(Operation.Log);

    public static Symbol Sqrt(Symbol value) => Pow(value, 0.5);

    public static Symbol Pow(Symbol value, double exponent)
    {
        if (exponent == 0)
        {
            return 1;
        }

        bool isProduct = exponent is > 0 and <= LargestProductPower && double.IsInteger(exponent);
        return isProduct ? value * Pow(value, exponent - 1) : value.Apply(Operation.Pow, exponent);
    }

    public static Symbol Sin(Symbol value) => value.Apply(Operation.Sin);

    public static Symbol Cos(Symbol value) => value.Apply(Operation.Cos);

    public static Symbol Tanh(Symbol value) => value.Apply(Operation.Tanh);

    // The product of two symbols' nodes, with a factor of its own.
    private static Symbol Product(Symbol left, Symbol right, double factor)
    {
        if (factor == 0)
        {
            return factor;
        }

        if (left.Node == 0 || right.Node == 0)
        {
            return (left.Node == 0 ? right : left) with { Factor = factor };
        }

        return left.Formula!.Record(new(Operation.Multiply, left.Node, Right: right.Node)) with { Factor = factor };
    }

    private Symbol Apply(Operation function, double exponent = 0)
    {
        var instruction = new Instruction(function, Node, Factor, B: exponent);
        return IsConstant ? instruction.Differentiate(1).Value : Formula!.Record(instruction);
    }
}
