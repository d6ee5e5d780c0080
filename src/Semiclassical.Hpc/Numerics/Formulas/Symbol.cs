namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A scalar that records what is done to it: a multiple of a formula's node. Node 0 is the constant 1, so that constant
/// factors cost no instruction.
/// </summary>
internal readonly record struct Symbol(Formula? Formula, int Node, double Factor) : IScalar<Symbol>
{
    public static implicit operator Symbol(double value) => new(null, 0, value);

    public static Symbol operator +(Symbol left, Symbol right) =>
        left.Factor == 0 ? right
        : right.Factor == 0 ? left
        : left.Node == right.Node ? left with { Factor = left.Factor + right.Factor }
        : (left.Formula ?? right.Formula)!.Record(new(Operation.Combine, left.Node, left.Factor, right.Node, right.Factor));

    public static Symbol operator -(Symbol left, Symbol right) => left + -right;

    public static Symbol operator -(Symbol value) => value with { Factor = -value.Factor };

    public static Symbol operator *(Symbol left, Symbol right)
    {
        double factor = left.Factor * right.Factor;
        Symbol product = factor == 0 ? default : left.Node == 0 ? right : right.Node == 0 ? left : left.Formula!.Record(new(Operation.Multiply, left.Node, Right: right.Node));
        return product with { Factor = factor };
    }

    public static Symbol operator /(Symbol left, Symbol right) => left * (1 / right.Factor) * Pow(right with { Factor = 1 }, -1);

    public static Symbol Exp(Symbol value) => value.Apply(Operation.Exp);

    public static Symbol Log(Symbol value) => value.Apply(Operation.Log);

    public static Symbol Sqrt(Symbol value) => Pow(value, 0.5);

    // Whole powers become products, which stay smooth through zero.
    public static Symbol Pow(Symbol value, double exponent) =>
        exponent == 0 ? 1 : exponent is > 0 and <= 16 && double.IsInteger(exponent) ? value * Pow(value, exponent - 1) : value.Apply(Operation.Pow, exponent);

    public static Symbol Sin(Symbol value) => value.Apply(Operation.Sin);

    public static Symbol Cos(Symbol value) => value.Apply(Operation.Cos);

    public static Symbol Tanh(Symbol value) => value.Apply(Operation.Tanh);

    private Symbol Apply(Operation function, double exponent = 0)
    {
        var instruction = new Instruction(function, Node, Factor, B: exponent);
        return Node == 0 || Factor == 0 ? instruction.Differentiate(1).Value : Formula!.Record(instruction);
    }
}
